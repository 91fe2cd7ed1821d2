/** The images' bytes in the browser: fetched once a widget, and dropped when the kernel drops them. */

import type { ImageDescription } from '../../../plan/job';
import type { Blob } from './calls';
import { Download, type Transfers } from './transfers';

const SAMPLE_BYTES = { uint8: 1, uint16: 2, float16: 2, float32: 4 };

interface Entry {
  download: Download;
  bytes?: Promise<Uint8Array<ArrayBuffer>>;
}

export class PixelStore {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly transfers: Transfers) {}

  /** `image` describes `id`, where the widget still has it. */
  get(id: string, image?: ImageDescription | null): Promise<Uint8Array<ArrayBuffer>> {
    const size = image
      ? image.width * image.height * image.channels * SAMPLE_BYTES[image.dtype]
      : 0;
    if (!image && !this.entries.has(id)) {
      return Promise.reject(new DOMException('The image was replaced.', 'AbortError'));
    }
    const entry = this.entry({ id, size });
    const { download } = entry;
    if (download.missing.size === 0) return Promise.resolve(download.bytes);
    entry.bytes ??= this.transfers.read(download).catch((error: unknown) => {
      entry.bytes = undefined;
      throw error;
    });
    return entry.bytes;
  }

  /** Takes a chunk that the kernel sent unasked. */
  push(blob: Blob, index: number, chunk: Uint8Array): void {
    this.entry(blob).download.put(index, chunk);
  }

  /** A fetch under way goes on, so that a fast loop in the kernel still shows some of its frames. */
  keepOnly(ids: readonly (string | undefined)[]): void {
    for (const id of this.entries.keys()) if (!ids.includes(id)) this.entries.delete(id);
  }

  private entry(blob: Blob): Entry {
    const entry = this.entries.get(blob.id) ?? { download: new Download(blob) };
    this.entries.set(blob.id, entry);
    return entry;
  }
}
