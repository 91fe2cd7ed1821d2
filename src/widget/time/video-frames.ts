/** Turns captures into what a video holds: opaque 8-bit sRGB of an even width and height. */

import type { Size } from '../../plan/builder';
import { encodeCurve, isSameList, decodeCurve, SRGB, storedSpace } from '../../plan/color';
import type { ColorSpace, ImageDescription } from '../../plan/job';
import { halfToNumber } from '../pictures/stored';

const LIGHT_STEPS = 2 ** 16 - 1;
const LARGEST_HALF = 65504;

function table(length: number, entry: (index: number) => number): Float32Array {
  return Float32Array.from({ length }, (_, index) => entry(index));
}

/** NaN counts as 0 and infinity as the largest number, so that neither spoils other channels. */
function finiteHalf(bits: number): number {
  return Math.max(-LARGEST_HALF, Math.min(LARGEST_HALF, halfToNumber(bits) || 0));
}

const unit = (value: number) => (value < 0 ? 0 : value > 1 ? 1 : value);

/** Writes the sRGB colour of the pixel at `from` to `to`, and gives its alpha. */
type PixelReader = (from: number, target: Uint8ClampedArray, to: number) => number;

function srgbReader(samples: Uint8Array): PixelReader {
  return (from, target, to) => {
    for (let channel = 0; channel < 3; channel++)
      target[to + channel] = samples[from + channel] ?? 0;
    return (samples[from + 3] ?? 0) / 255;
  };
}

function halfReaders(space: ColorSpace): (bytes: Uint8Array) => PixelReader {
  const numbers = table(2 ** 16, finiteHalf);
  const light = numbers.map((stored) => decodeCurve(space, stored));
  const levels = table(LIGHT_STEPS + 1, (step) => 255 * encodeCurve(SRGB, step / LIGHT_STEPS));
  const matrix = Float64Array.from(space.to_srgb);
  return (bytes) => {
    const samples = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
    return (from, target, to) => {
      for (let row = 0; row < 3; row++) {
        let sum = 0;
        for (let column = 0; column < 3; column++) {
          sum += (matrix[3 * row + column] ?? 0) * (light[samples[from + column] ?? 0] ?? 0);
        }
        target[to + row] = levels[(unit(sum) * LIGHT_STEPS + 0.5) | 0] ?? 0;
      }
      return unit(numbers[samples[from + 3] ?? 0] ?? 0);
    };
  };
}

export class VideoFrames {
  readonly width: number;
  readonly height: number;
  /** What to capture. Outside sRGB, 8 bits would band or clip before the conversion. */
  readonly dtype: 'uint8' | 'float16';
  private readonly readerOf: (bytes: Uint8Array) => PixelReader;
  private readonly isPremultiplied: boolean;

  constructor(
    a: ImageDescription | null,
    private readonly size: Size,
  ) {
    const space = storedSpace(a);
    const isSrgb = isSameList(space.curve, SRGB.curve) && isSameList(space.to_srgb, SRGB.to_srgb);
    this.width = size.width + (size.width % 2);
    this.height = size.height + (size.height % 2);
    this.dtype = isSrgb ? 'uint8' : 'float16';
    this.readerOf = isSrgb ? srgbReader : halfReaders(space);
    this.isPremultiplied = a?.alpha === 'premultiplied';
  }

  /** Four bytes a pixel, the last unused: over black, with the edge repeated where a side is odd. */
  convert(capture: Uint8Array): Uint8ClampedArray {
    const { width, height, size } = this;
    const read = this.readerOf(capture);
    const frame = new Uint8ClampedArray(4 * width * height);
    for (let y = 0, to = 0; y < height; y++) {
      const row = Math.min(y, size.height - 1) * size.width;
      for (let x = 0; x < width; x++, to += 4) {
        const alpha = read(4 * (row + Math.min(x, size.width - 1)), frame, to);
        if (alpha === 1 || this.isPremultiplied) continue;
        for (let at = to; at < to + 3; at++) frame[at] = (frame[at] ?? 0) * alpha;
      }
    }
    return frame;
  }
}
