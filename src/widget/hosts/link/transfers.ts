/** Moves bytes to and from the kernel in numbered chunks, and counts the progress. */

import { CHUNK_BYTES } from '../../../plan/job';
import type { LinkStatus } from '../../host';
import type { Blob, Calls } from './calls';

const CHUNKS_IN_FLIGHT = 3;

export const imageReplaced = () => new DOMException('The image was replaced.', 'AbortError');

/** Bytes that are arriving, by pull or by push. */
export class Download {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly missing: Set<number>;
  /** Aborts once nothing is missing. */
  readonly complete = new AbortController();

  constructor(readonly blob: Blob) {
    this.bytes = new Uint8Array(blob.size);
    this.missing = new Set(chunkIndices(blob.size));
  }

  put(index: number, chunk: Uint8Array): void {
    if (this.missing.delete(index)) this.bytes.set(chunk, index * CHUNK_BYTES);
    if (this.missing.size === 0) this.complete.abort();
  }
}

function chunkIndices(size: number): number[] {
  return Array.from({ length: Math.ceil(size / CHUNK_BYTES) }, (_, index) => index);
}

export class Transfers {
  private readonly running = new Set<{ done: number; total: number }>();

  constructor(
    private readonly calls: Calls,
    private readonly onProgress: () => void,
  ) {}

  get progress(): LinkStatus['transfer'] {
    const sum = (part: 'done' | 'total') =>
      [...this.running].reduce((all, one) => all + one[part], 0);
    return this.running.size > 0 ? { done: sum('done'), total: sum('total') } : null;
  }

  /** Rejects with an AbortError if the kernel no longer has the bytes. */
  async read(
    download: Download,
    signal?: AbortSignal,
    showsProgress = true,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const { blob, missing, complete } = download;
    const stop = AbortSignal.any([complete.signal, ...(signal ? [signal] : [])]);
    try {
      await this.eachChunk(
        blob.size,
        async (index) => {
          if (!missing.has(index)) return;
          const { chunk } = await this.calls.call(
            { method: 'read', args: { ...blob, index } },
            stop,
          );
          if (!chunk) throw imageReplaced();
          download.put(index, chunk);
        },
        showsProgress,
      );
    } catch (error) {
      if (missing.size > 0) throw error;
    } finally {
      this.release(blob);
    }
    return download.bytes;
  }

  /** Sends the bytes to the kernel, and returns the id under which it holds them. */
  async write(bytes: Uint8Array, signal?: AbortSignal): Promise<string> {
    const blob = { id: this.calls.newId(), size: bytes.length };
    try {
      await this.eachChunk(blob.size, async (index) => {
        // Make a copy, because a subarray would be sent with its whole buffer.
        const chunk = bytes.slice(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
        await this.calls.call({ method: 'write', args: { ...blob, index } }, signal, chunk);
      });
    } catch (error) {
      this.release(blob);
      throw error;
    }
    return blob.id;
  }

  private release(blob: Blob): void {
    this.calls.call({ method: 'release', args: blob }).catch(() => null);
  }

  private async eachChunk(
    total: number,
    move: (index: number) => Promise<void>,
    showsProgress = true,
  ): Promise<void> {
    const progress = { done: 0, total };
    const queue = chunkIndices(total);
    const work = async () => {
      for (let index = queue.shift(); index !== undefined; index = queue.shift()) {
        await move(index);
        progress.done = Math.min(total, progress.done + CHUNK_BYTES);
        this.onProgress();
      }
    };
    if (showsProgress) this.running.add(progress);
    this.onProgress();
    try {
      await Promise.all(Array.from({ length: CHUNKS_IN_FLIGHT }, work));
    } finally {
      queue.length = 0;
      this.running.delete(progress);
      this.onProgress();
    }
  }
}
