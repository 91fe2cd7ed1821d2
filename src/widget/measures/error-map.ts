/** The error that a shader shows, pixel by pixel (plan/display/errors.ts), and figures from it. */

import type { Rectangle } from '../../gpu/readback';
import type { Size } from '../../plan/builder';
import { FITTED_SHARE, type ErrorJob } from '../../plan/display/errors';

/** Marks, in `sizes`, a pixel whose colour did not come straight from the colour map. */
const UNKNOWN = -1;

export class ErrorMap {
  /** The error of each pixel. */
  private readonly values: Float32Array;
  /** How far from black each pixel is, at a scale of 1. */
  private readonly sizes: Float32Array;
  /** The largest size. A NaN or unknown size counts as infinite, since that pixel may be bright. */
  readonly largest: number;

  constructor(
    private readonly planned: ErrorJob,
    private readonly size: Size,
    rgba: Float32Array,
  ) {
    const { mapping } = planned;
    const values = (this.values = new Float32Array(size.width * size.height));
    const sizes = (this.sizes = new Float32Array(values.length));
    let largest = 0;
    for (let index = 0; index < values.length; index++) {
      const red = rgba[4 * index] ?? 0;
      const green = rgba[4 * index + 1] ?? 0;
      const blue = rgba[4 * index + 2] ?? 0;
      let own = Math.max(Math.abs(red), Math.abs(green), Math.abs(blue));
      if (mapping) own = green === mapping.mark ? Math.abs(red) : UNKNOWN;
      if (!mapping) values[index] = (red + green + blue) / 3;
      else values[index] = own === UNKNOWN ? NaN : mapping.atZero + mapping.step * red;
      sizes[index] = own;
      largest = own >= 0 ? Math.max(largest, own) : Infinity;
    }
    this.largest = largest;
  }

  /** Null where the pixel's colour stands for no value. */
  valueAt(x: number, y: number): number | null {
    const index = y * this.size.width + x;
    return this.sizes[index] === UNKNOWN ? null : (this.values[index] ?? null);
  }

  /** The mean of the finite values. */
  mean(region: Rectangle | null): number {
    const values = this.within(this.values, region);
    let [sum, count] = [0, 0];
    for (let index = 0; index < values.length; index++) {
      const value = values[index] ?? NaN;
      if (!Number.isFinite(value)) continue;
      sum += value;
      count++;
    }
    return sum / count;
  }

  /** The size that a fitted scale shows as white. Null if no error is finite and above zero. */
  sizeToFit(region: Rectangle | null): number | null {
    const sizes = this.within(this.sizes, region).filter((size) => size > 0 && size < Infinity);
    return sizes.sort()[Math.ceil(FITTED_SHARE * sizes.length) - 1] ?? null;
  }

  /** `region` is in A's pixels, and the output may have another size. */
  private within(plane: Float32Array, region: Rectangle | null): Float32Array {
    const { a } = this.planned.job;
    if (!region || !a) return plane;
    const { width, height } = this.size;
    const span = (start: number, length: number, ratio: number, end: number) =>
      [Math.floor(start * ratio), Math.ceil((start + length) * ratio)].map((at) =>
        Math.min(at, end),
      );
    const [left = 0, right = 0] = span(region.x, region.width, width / a.width, width);
    const [top = 0, bottom = 0] = span(region.y, region.height, height / a.height, height);
    const part = new Float32Array((right - left) * (bottom - top));
    for (let y = top; y < bottom; y++) {
      part.set(plane.subarray(y * width + left, y * width + right), (y - top) * (right - left));
    }
    return part;
  }
}
