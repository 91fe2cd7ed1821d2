/** The images' bytes in the browser: fetched when first needed, and kept in the page's cache. */

import type { ImageDescription } from '../../../plan/job';
import { PixelCache } from '../../pixel-cache';
import type { Blob } from './calls';
import { Download, imageReplaced, type Transfers } from './transfers';

const SAMPLE_BYTES = { uint8: 1, uint16: 2, float16: 2, float32: 4 };

interface Entry {
  download: Download;
  bytes?: Promise<Uint8Array<ArrayBuffer>>;
}

export class PixelStore {
  private readonly entries = new PixelCache<Entry>();

  constructor(private readonly transfers: Transfers) {}

  /** The bytes of image `id`. `image` is its description, if the widget still has that image. */
  get(
    id: string,
    image?: ImageDescription | null,
    signal?: AbortSignal,
    showsProgress = true,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const size = image
      ? image.width * image.height * image.channels * SAMPLE_BYTES[image.dtype]
      : 0;
    if (!image && !this.entries.get(id)) return Promise.reject(imageReplaced());
    const entry = this.entry({ id, size });
    const { download } = entry;
    if (download.missing.size === 0) return Promise.resolve(download.bytes);
    entry.bytes ??= this.transfers.read(download, signal, showsProgress).catch((error: unknown) => {
      entry.bytes = undefined;
      throw error;
    });
    return entry.bytes;
  }

  /** Stores a chunk that the kernel sent without a request. */
  push(blob: Blob, index: number, chunk: Uint8Array): void {
    this.entry(blob).download.put(index, chunk);
  }

  /**
   * Drops all images except `ids`. The images in `onShow` are kept even over the budget, because
   * the kernel may be gone when they are next needed. A fetch in progress continues, so that a fast
   * loop in the kernel still shows some of its images.
   */
  keepOnly(ids: readonly string[], onShow: readonly (string | undefined)[] = []): void {
    this.entries.keepOnly((id) => ids.includes(id));
    this.entries.pinned = onShow;
  }

  private entry(blob: Blob): Entry {
    const { id, size } = blob;
    return this.entries.get(id) ?? this.entries.add(id, { download: new Download(blob) }, size);
  }
}
