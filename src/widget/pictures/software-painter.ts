/** Applies a Shading to stored pixels without a GPU, as gpu/present.wgsl does with one. */

import type { Rectangle } from '../../gpu/readback';
import { visiblePart } from '../../gpu/screen';
import type { Size } from '../../plan/builder';
import { encodeCurve, decodeCurve, SRGB } from '../../plan/color';
import { PAINTING, type Shading } from '../../plan/display/shading';
import { integerPeak, type DType } from '../../plan/job';
import { rememberRecent } from '../../shader/recent';
import { stepFunction } from './software-steps';
import { halfToNumber, rawSamples, type StoredImage } from './stored';

/** There are enough steps that every 8-bit sRGB value is unchanged by decoding and encoding. */
const ENCODING_STEPS = 16383;
const ENCODED = Uint8ClampedArray.from(
  { length: ENCODING_STEPS + 1 },
  (_, step) => 255 * encodeCurve(SRGB, step / ENCODING_STEPS),
);

type Decoding = Pick<Shading, 'dataRange' | 'curve'>;

function decoded(value: number, { dataRange, curve }: Decoding): number {
  return decodeCurve({ curve }, (value - dataRange[0]) / (dataRange[1] - dataRange[0]));
}

/** A table of the linear value of every possible 8-bit or 16-bit sample. */
const decodingTable = rememberRecent(8, (key) => {
  const [dtype, decoding] = JSON.parse(key) as [DType, Decoding];
  const peak = integerPeak(dtype);
  return Float32Array.from({ length: (peak ?? 0xffff) + 1 }, (_, sample) =>
    decoded(peak ? sample / peak : halfToNumber(sample), decoding),
  );
});

/** Makes a function that returns the linear value of the sample at an index. */
function decoder(image: StoredImage, { dataRange, curve }: Decoding): (index: number) => number {
  const [raw, decoding] = [rawSamples(image), { dataRange, curve }];
  const isPlain = !curve && dataRange[0] === 0 && dataRange[1] === 1;
  if (image.dtype === 'float32' && isPlain) return (index) => raw[index] ?? 0;
  if (image.dtype === 'float32') return (index) => decoded(raw[index] ?? 0, decoding);
  const table = decodingTable(JSON.stringify([image.dtype, decoding]));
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

type Mark = readonly number[] | null;

/**
 * Makes a function that leaves the mean R, G, B, A and coverage of a screen pixel in `sum`, and
 * gives the colour that marks it, if any.
 */
function averager(image: StoredImage, shading: Shading, sum: Float64Array) {
  const { width, channels } = image;
  const light = decoder(image, shading);
  const opacity = channels % 2 ? null : decoder(image, { ...shading, curve: null });
  const stride = channels < 3 ? 0 : 1;
  const isStraight = shading.alpha === 'straight';
  const { largest, nanMark, infinityMark } = PAINTING;
  let mark: Mark = null;
  const bounded = (value: number, channel: number) => {
    if (value >= -largest && value <= largest) return value;
    if (shading.watched[channel] && !Number.isFinite(value)) {
      mark = Number.isNaN(value) ? nanMark : (mark ?? infinityMark);
    }
    return Math.sign(value) * largest || 0;
  };
  return (columns: Span, rows: Span): Mark => {
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    let coverage = 0;
    mark = null;
    for (let row = 0; row < rows.weights.length; row++) {
      let index = ((rows.first + row) * width + columns.first) * channels;
      for (const columnWeight of columns.weights) {
        const weight = columnWeight * (rows.weights[row] ?? 0);
        const stored = opacity ? bounded(opacity(index + channels - 1), 3) : 1;
        const covered = stored > 0 ? weight * Math.min(stored, 1) : 0;
        const share = isStraight ? covered : weight;
        red += share * bounded(light(index), 0);
        green += share * bounded(light(index + stride), 1);
        blue += share * bounded(light(index + 2 * stride), 2);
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
    return mark;
  };
}

/** Makes a function that writes the screen's colour for `sum` at an offset of `pixels`. */
function shader(
  { alpha, steps, isEncoded }: Shading,
  sum: Float64Array,
  pixels: Uint8ClampedArray,
) {
  const functions = steps.map(stepFunction);
  const encode = (light: number) => {
    const unit = light > 0 ? Math.min(light, 1) : 0;
    return isEncoded ? Math.round(255 * unit) : (ENCODED[(unit * ENCODING_STEPS + 0.5) | 0] ?? 0);
  };
  const divide = (coverage: number) => {
    if (coverage === 1) return;
    for (let channel = 0; channel < 3; channel++) {
      sum[channel] = (sum[channel] ?? 0) / Math.max(coverage, 1e-6);
    }
  };
  return (offset: number) => {
    let coverage = alpha === 'ignored' || alpha === 'shown' ? 1 : (sum[4] ?? 0);
    if (alpha === 'shown') sum.fill(sum[3] ?? 0, 0, 3);
    if (alpha === 'straight') divide(coverage);
    for (const apply of functions) apply(sum);
    if (alpha === 'premultiplied') {
      coverage = Math.min(Math.max(coverage, sum[0] ?? 0, sum[1] ?? 0, sum[2] ?? 0), 1);
      divide(coverage);
    }
    pixels[offset] = encode(sum[0] ?? 0);
    pixels[offset + 1] = encode(sum[1] ?? 0);
    pixels[offset + 2] = encode(sum[2] ?? 0);
    pixels[offset + 3] = 255 * coverage;
  };
}

/** The RGBA bytes of a canvas the size of `room`, with the image in `box`. */
export function shadePixels(
  image: StoredImage,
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
  const [average, shade] = [averager(image, shading, sum), shader(shading, sum, pixels)];
  rows.forEach((row, y) => {
    const start = (part.y + y) * room.width + part.x;
    if (row === rows[y - 1]) {
      words.copyWithin(start, start - room.width, start - room.width + part.width);
      return;
    }
    columns.forEach((column, x) => {
      if (x > 0 && column === columns[x - 1]) words[start + x] = words[start + x - 1] ?? 0;
      else {
        const mark = average(column, row);
        if (mark) pixels.set([...mark.map((value) => 255 * value), 255], 4 * (start + x));
        else shade(4 * (start + x));
      }
    });
  });
  return pixels;
}
