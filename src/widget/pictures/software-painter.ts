/** Paints stored pixels without a GPU, as gpu/present.wgsl does with one. */

import type { Rectangle } from '../../gpu/readback';
import { INFINITY_MARK, NAN_MARK, visiblePart, type Shading } from '../../gpu/shading';
import type { Size } from '../../plan/builder';
import { encodeCurve, decodeCurve, SRGB } from '../../plan/color';
import type { ColorSpace, DType } from '../../plan/job';
import { rememberRecent } from '../../shader/recent';
import { halfToNumber, integerPeak, rawSamples, type StoredImage } from './stored';

/** Fine enough that every 8-bit sRGB value comes back as itself. */
const ENCODING_STEPS = 16383;
const ENCODED = Uint8ClampedArray.from(
  { length: ENCODING_STEPS + 1 },
  (_, step) => 255 * encodeCurve(SRGB, step / ENCODING_STEPS),
);

/** From each possible sample of 8 or 16 bits to its linear value. */
const decodingTable = rememberRecent(8, (key) => {
  const [dtype, curve] = JSON.parse(key) as [DType, ColorSpace['curve']];
  const [peak, space] = [integerPeak(dtype), { ...SRGB, curve }];
  return Float32Array.from({ length: (peak ?? 0xffff) + 1 }, (_, sample) =>
    decodeCurve(space, peak ? sample / peak : halfToNumber(sample)),
  );
});

/** Reads the linear value at an index of the image's samples. */
function decoder(image: StoredImage, space: ColorSpace): (index: number) => number {
  const raw = rawSamples(image);
  if (image.dtype === 'float32') return (index) => decodeCurve(space, raw[index] ?? 0);
  const table = decodingTable(JSON.stringify([image.dtype, space.curve]));
  return (index) => table[raw[index] ?? 0] ?? 0;
}

/** The image's pixels that one screen pixel covers along an axis. */
interface Span {
  first: number;
  weights: number[];
}

/** Screen pixels that show the same pixel of the image share one Span. */
function spansOf(start: number, count: number, step: number, size: number, isFiltered: boolean) {
  let span: Span = { first: -1, weights: [] };
  return Array.from({ length: count }, (_, index): Span => {
    const centre = (start + index + 0.5) * step;
    if (step <= 1 || !isFiltered) {
      const first = Math.min(Math.floor(centre), size - 1);
      return (span = span.first === first ? span : { first, weights: [1] });
    }
    const [low, high] = [Math.max(centre - step / 2, 0), Math.min(centre + step / 2, size)];
    const weights: number[] = [];
    for (let at = Math.floor(low); at < high; at++) {
      weights.push((Math.min(at + 1, high) - Math.max(at, low)) / (high - low));
    }
    return { first: Math.floor(low), weights };
  });
}

/** Makes a function that leaves the mean R, G, B, A and coverage of a screen pixel in `sum`. */
function averager(image: StoredImage, space: ColorSpace, shading: Shading, sum: Float64Array) {
  const { width, channels } = image;
  const light = decoder(image, space);
  const opacity = channels % 2 ? null : decoder(image, { ...space, curve: null });
  const stride = channels < 3 ? 0 : 1;
  const isStraight = shading.alpha === 'straight';
  return (columns: Span, rows: Span) => {
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    let coverage = 0;
    for (let row = 0; row < rows.weights.length; row++) {
      let index = ((rows.first + row) * width + columns.first) * channels;
      for (const columnWeight of columns.weights) {
        const weight = columnWeight * (rows.weights[row] ?? 0);
        const stored = opacity ? opacity(index + channels - 1) : 1;
        const covered = stored > 0 ? weight * Math.min(stored, 1) : 0;
        const share = isStraight ? covered : weight;
        red += share * light(index);
        green += share * light(index + stride);
        blue += share * light(index + 2 * stride);
        alpha += weight * stored;
        coverage += covered;
        index += channels;
      }
    }
    sum[0] = red;
    sum[1] = green;
    sum[2] = blue;
    sum[3] = alpha;
    sum[4] = coverage;
  };
}

/** Makes a function that writes the screen's colour for `sum` at an offset of `pixels`. */
function shader(shading: Shading, sum: Float64Array, pixels: Uint8ClampedArray) {
  const { matrix, gain, alpha, watched } = shading;
  const weigh = (row: number) =>
    (matrix[row] ?? 0) * (sum[0] ?? 0) +
    (matrix[row + 1] ?? 0) * (sum[1] ?? 0) +
    (matrix[row + 2] ?? 0) * (sum[2] ?? 0);
  const encode = (light: number) =>
    ENCODED[Math.round(Math.min(Math.max(light, 0), 1) * ENCODING_STEPS)] ?? 0;
  return (offset: number) => {
    let mark: readonly number[] | null = null;
    for (let channel = 0; channel < 4; channel++) {
      if (Number.isFinite(sum[channel])) continue;
      if (watched[channel]) mark = Number.isNaN(sum[channel]) ? NAN_MARK : (mark ?? INFINITY_MARK);
      sum[channel] = 0;
    }
    if (!mark && alpha === 'shown') mark = Array<number>(3).fill((sum[3] ?? 0) * gain);
    if (mark) return pixels.set([...mark.map((value) => 255 * value), 255], offset);
    const red = weigh(0);
    const green = weigh(3);
    const blue = weigh(6);
    let coverage = alpha === 'ignored' ? 1 : (sum[4] ?? 0);
    if (alpha === 'premultiplied') coverage = Math.min(Math.max(coverage, red, green, blue), 1);
    pixels[offset] = encode(red / coverage);
    pixels[offset + 1] = encode(green / coverage);
    pixels[offset + 2] = encode(blue / coverage);
    pixels[offset + 3] = 255 * coverage;
  };
}

/** The RGBA bytes of a canvas the size of `room`, with the image in `box`. */
export function shadePixels(
  image: StoredImage,
  space: ColorSpace,
  shading: Shading,
  box: Rectangle,
  room: Size,
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * room.width * room.height);
  const words = new Uint32Array(pixels.buffer);
  const { isFiltered } = shading;
  const part = visiblePart(box, room);
  const along = (start: 'x' | 'y', length: 'width' | 'height') =>
    spansOf(
      part[start] - box[start],
      part[length],
      image[length] / box[length],
      image[length],
      isFiltered,
    );
  const [columns, rows] = [along('x', 'width'), along('y', 'height')];
  const sum = new Float64Array(5);
  const [average, shade] = [averager(image, space, shading, sum), shader(shading, sum, pixels)];
  rows.forEach((row, y) => {
    const start = (part.y + y) * room.width + part.x;
    if (row === rows[y - 1]) {
      words.copyWithin(start, start - room.width, start - room.width + part.width);
      return;
    }
    columns.forEach((column, x) => {
      if (x > 0 && column === columns[x - 1]) words[start + x] = words[start + x - 1] ?? 0;
      else {
        average(column, row);
        shade(4 * (start + x));
      }
    });
  });
  return pixels;
}
