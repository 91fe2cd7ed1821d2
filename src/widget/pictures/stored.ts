/** Reads an image's stored bytes as numbers. */

import type { Rectangle } from '../../gpu/readback';
import { integerPeak, type ImageDescription } from '../../plan/job';
import type { Samples } from './picture';

export interface StoredImage extends Pick<
  ImageDescription,
  'width' | 'height' | 'dtype' | 'data_range'
> {
  channels: number;
  bytes: Uint8Array;
}

export const CHANNEL_LETTERS = ['', 'Y', 'YA', 'RGB', 'RGBA'];

export function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

/** A view of the samples, with no copy. For a float16 image it holds the raw bits. */
export function rawSamples({ bytes, dtype }: StoredImage): Uint8Array | Uint16Array | Float32Array {
  const { buffer, byteOffset, byteLength } = bytes;
  if (dtype === 'uint8') return bytes;
  if (dtype === 'float32') return new Float32Array(buffer, byteOffset, byteLength / 4);
  return new Uint16Array(buffer, byteOffset, byteLength / 2);
}

export function readStored(image: StoredImage, area: Rectangle): Samples {
  const { width, channels, dtype } = image;
  const raw = rawSamples(image);
  const values: number[] = [];
  for (let y = area.y; y < area.y + area.height; y++) {
    const start = (y * width + area.x) * channels;
    values.push(...raw.subarray(start, start + area.width * channels));
  }
  return {
    values: dtype === 'float16' ? values.map(halfToNumber) : values,
    channels: CHANNEL_LETTERS[channels] ?? '',
    peak: integerPeak(dtype),
    dataRange: image.data_range,
  };
}
