/** Renders the default preset without a GPU, as mantis_diff/rendering/fallback.py does. */

import { conversionMatrix, decodeCurve, encodeCurve } from '../../../plan/color';
import { isLinearized, isSameList, storedSpace } from '../../../plan/color';
import { blackAndWhite, integerPeak } from '../../../plan/job';
import type { ColorSpace, DType, ImageDescription, PictureJob } from '../../../plan/job';
import { outputSize } from '../../../plan/picture';
import { stepFunction } from '../../pictures/software-steps';
import { halfToNumber, rawSamples, type StoredImage } from '../../pictures/stored';

type Input = ImageDescription & { bytes: Uint8Array };
/** Returns the image's RGB values for one row of the output, in the working space. */
type RowReader = (y: number) => Float32Array;

const { fround } = Math;
const LEVEL_GUESSES = 4096;

/** Returns a function from a stored sample to its value. Up to 16 bits, it uses a table. */
function sampleValues(image: Input, then: (unit: number) => number): (raw: number) => number {
  const [black, white] = blackAndWhite(image);
  const value = (given: number) => then(fround((given - black) / (white - black)));
  if (image.dtype === 'float32') return value;
  const table = Float32Array.from({ length: (integerPeak(image.dtype) ?? 65535) + 1 }, (_, raw) =>
    value(image.dtype === 'float16' ? halfToNumber(raw) : raw),
  );
  return (raw) => table[raw] ?? 0;
}

/**
 * Returns a function that converts a colour in place to A's space and alpha convention, or null if
 * no conversion is needed.
 */
function conversionOf(image: Input, a: ImageDescription | null) {
  const [from, to] = [image.space, storedSpace(a)];
  const hasSamePrimaries = isSameList(from.to_srgb, to.to_srgb);
  const isSameSpace = hasSamePrimaries && isSameList(from.curve, to.curve);
  const alphas = `${image.alpha} to ${a?.alpha}`;
  const divides = alphas === 'premultiplied to straight';
  const multiplies = alphas === 'straight to premultiplied';
  if (isSameSpace && !divides && !multiplies) return null;
  const turn = stepFunction({ kind: 'matrix', matrix: conversionMatrix(from, to), offset: 0 });
  return (color: Float64Array, alpha: number) => {
    if (divides && alpha !== 0) changeEach(color, (value) => value / alpha);
    if (!isSameSpace) {
      changeEach(color, (value) => decodeCurve(from, value));
      if (!hasSamePrimaries) turn(color);
      changeEach(color, (value) => encodeCurve(to, value));
    }
    if (multiplies) changeEach(color, (value) => value * alpha);
  };
}

function changeEach(color: Float64Array, change: (value: number) => number): void {
  for (let channel = 0; channel < 3; channel++) color[channel] = change(color[channel] ?? 0);
}

function readerOf(image: Input | null, job: PictureJob): RowReader {
  const size = outputSize(job, job.settings);
  const row = new Float32Array(3 * size.width).fill(1);
  if (!image) return () => row;
  const { width, height, channels } = image;
  const curve = isLinearized(job.a, job.settings.linear) ? storedSpace(job.a).curve : null;
  const working = (value: number) => decodeCurve({ curve }, value);
  const convert = conversionOf(image, job.a);
  const valueOf = sampleValues(image, convert ? fround : working);
  const [raw, step, color] = [rawSamples(image), channels > 2 ? 1 : 0, new Float64Array(3)];
  const nearest = (at: number, from: number, to: number) => Math.floor(((at + 0.5) * to) / from);
  const columns = Int32Array.from({ length: size.width }, (_, x) => nearest(x, size.width, width));
  return (y) => {
    const start = nearest(y, size.height, height) * width;
    for (let x = 0; x < columns.length; x++) {
      const at = (start + (columns[x] ?? 0)) * channels;
      for (let channel = 0; channel < 3; channel++) {
        row[3 * x + channel] = valueOf(raw[at + channel * step] ?? 0);
      }
      if (!convert) continue;
      color.set(row.subarray(3 * x, 3 * x + 3));
      convert(color, channels % 2 ? 1 : valueOf(raw[at + channels - 1] ?? 0));
      changeEach(color, working);
      row.set(color, 3 * x);
    }
    return row;
  };
}

/**
 * Returns a function from a working value to its stored sample. For integers it searches the
 * levels, which is faster than evaluating the curve.
 */
function encoderOf(curve: ColorSpace['curve'], dtype: DType): (value: number) => number {
  const peak = integerPeak(dtype);
  if (dtype === 'float16') return (value) => halfOf(encodeCurve({ curve }, value));
  if (peak === null) return (value) => value;
  if (!curve) return (value) => Math.min(value, 1) * peak + 0.5;
  const tops = Float64Array.from({ length: peak + 1 }, (_, level) =>
    level < peak ? decodeCurve({ curve }, (level + 0.5) / peak) : Infinity,
  );
  const guesses = Uint16Array.from({ length: LEVEL_GUESSES }, (_, index) =>
    Math.floor(encodeCurve({ curve }, index / LEVEL_GUESSES) * peak),
  );
  return (value) => {
    if (!(value < 1)) return value >= 1 ? peak : 0;
    let level = guesses[Math.floor(value * LEVEL_GUESSES)] ?? 0;
    while (value >= (tops[level] ?? Infinity)) level++;
    return level;
  };
}

/** The bits of the nearest half float, for a value that is not negative. */
function halfOf(value: number): number {
  if (!(value < 65520)) return value > 0 ? 0x7c00 : 0x7e00;
  const exponent = Math.max(Math.floor(Math.log2(value)), -14);
  return ((exponent + 14) << 10) + Math.round(value * 2 ** (10 - exponent));
}

/** The difference of A and B, in the same format as a capture. */
export function plainDifference(job: PictureJob, a: Input | null, b: Input | null) {
  const { width, height } = outputSize(job, job.settings);
  const dtype = job.dtype ?? a?.dtype ?? 'uint8';
  const isEncoded = dtype !== 'float32' && isLinearized(job.a, job.settings.linear);
  const encode = encoderOf(isEncoded ? storedSpace(job.a).curve : null, dtype);
  const Samples = dtype === 'float32' ? Float32Array : dtype === 'uint8' ? Uint8Array : Uint16Array;
  const samples = new Samples(width * height * 4).fill(encoderOf(null, dtype)(1));
  const [readA, readB] = [readerOf(a, job), readerOf(b, job)];
  const { scale } = job.settings;
  for (let y = 0, to = 0; y < height; y++) {
    const [one, other] = [readA(y), readB(y)];
    for (let from = 0; from < one.length; to++) {
      for (let channel = 0; channel < 3; channel++, from++) {
        samples[to++] = encode(Math.abs((one[from] ?? 0) - (other[from] ?? 0)) * scale);
      }
    }
  }
  const output: Omit<StoredImage, 'bytes'> = { width, height, channels: 4, dtype };
  return { ...output, bytes: new Uint8Array(samples.buffer) };
}
