/** Reads a study and its pixels out of the page. mantis_diff/page/packing.py describes the format. */

import { KernelFailure } from '../../host';
import type { StoredImage } from '../../pictures/stored';
import { PixelCache } from '../../pixel-cache';
import type { Packed, Study } from './study';

type Bytes = Uint8Array<ArrayBuffer>;

const WORDS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  float16: Uint16Array,
  float32: Uint32Array,
};
const DAMAGED = 'This page is damaged, or was cut short. Copy it or export it again.';

function fromBase64(text: string): Bytes {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}

/** The stream's checksum detects any changed byte. */
async function inflated(holder: Element, name: string): Promise<Bytes> {
  try {
    const block = holder.querySelector(`script[data-name="${name}"]`);
    const stream = new Blob([fromBase64(block?.textContent ?? '')]).stream();
    const unpacked = stream.pipeThrough(new DecompressionStream('deflate'));
    return new Uint8Array(await new Response(unpacked).arrayBuffer());
  } catch (cause) {
    throw new KernelFailure(DAMAGED, { cause });
  }
}

export async function readStudy(holder: Element): Promise<Study> {
  return JSON.parse(new TextDecoder().decode(await inflated(holder, 'study'))) as Study;
}

/** Rebuilds pixels from byte planes and differences. Sums wrap around, as the differences did. */
export function restoredPixels(planes: Uint8Array, image: Packed, base: Bytes | null): Bytes {
  const { width, height, channels, dtype } = image;
  const [Words, count] = [WORDS[dtype], width * height];
  const size = Words.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(count * channels * size);
  const stride = channels * size;
  for (let plane = 0, from = 0; plane < stride; plane++) {
    for (let to = plane; to < bytes.length; to += stride) bytes[to] = planes[from++] ?? 0;
  }
  const words = new Words(bytes.buffer);
  const addTo = (others: ArrayLike<number>, lag: number) => {
    for (let at = lag; at < words.length; at++) {
      words[at] = (words[at] ?? 0) + (others[at - lag] ?? 0);
    }
  };
  if (image.isRunning) addTo(words, channels);
  if (base) addTo(new Words(base.buffer), 0);
  return bytes;
}

/** Pixels are unpacked when they are first needed, and kept in the page's cache. */
export class PagePixels {
  private readonly cache = new PixelCache<Promise<Bytes>>();

  constructor(
    private readonly holder: Element,
    private readonly packed: Study['pixels'],
    signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.cache.keepOnly(() => false));
  }

  async get(id: string): Promise<StoredImage & { bytes: Bytes }> {
    const image = this.packed[id];
    if (!image) throw new KernelFailure(DAMAGED);
    const { width, height, channels, dtype } = image;
    const size = width * height * channels * WORDS[dtype].BYTES_PER_ELEMENT;
    const bytes = this.cache.get(id) ?? this.cache.add(id, this.unpack(id, image), size);
    return { width, height, channels, dtype, bytes: await bytes };
  }

  private async unpack(id: string, image: Packed): Promise<Bytes> {
    const base = image.base === null ? null : this.get(image.base);
    const [planes, under] = await Promise.all([inflated(this.holder, id), base]);
    return restoredPixels(planes, image, under?.bytes ?? null);
  }
}
