/** Counts an image's own values, a channel at a time. */

import type { Rectangle } from '../../gpu/readback';
import { HDR_FROM } from '../../plan/display/ranges';
import { blackAndWhite, type ImageDescription, type Vec2 } from '../../plan/job';
import { halfToNumber, rawSamples } from '../pictures/stored';

const BINS = 64;
/** The most that a log axis covers. */
const MOST_STOPS = 16;

export interface CountedImage extends ImageDescription {
  bytes: Uint8Array;
}

export interface ValueCounts {
  /** The edges of the bins, in A's stored units. There is one more edge than there are bins. */
  edges: number[];
  isLog: boolean;
  /** Indexed by image, colour channel and bin. The first bin also counts all values below it. */
  counts: number[][][];
}

let halves: Float32Array | undefined;

const colorsOf = ({ channels }: ImageDescription) => (channels < 3 ? 1 : 3);

/** Calls `take` for each colour channel of each row in `area`. `area` is in the pixels of `a`. */
function eachRow(
  image: CountedImage,
  a: ImageDescription,
  area: Rectangle,
  take: (values: Float32Array, channel: number) => void,
): void {
  const { width, height, channels, dtype } = image;
  const raw = rawSamples(image);
  if (dtype === 'float16')
    halves ??= Float32Array.from({ length: 2 ** 16 }, (_, bits) => halfToNumber(bits));
  const table = dtype === 'float16' ? halves : undefined;
  const [[black, white], [blackOfA, whiteOfA]] = [blackAndWhite(image), blackAndWhite(a)];
  const gain = (whiteOfA - blackOfA) / (white - black);
  const [across, down] = [width / a.width, height / a.height];
  const right = Math.min(Math.ceil((area.x + area.width) * across), width);
  const bottom = Math.min(Math.ceil((area.y + area.height) * down), height);
  const left = Math.floor(area.x * across);
  const values = new Float32Array(Math.max(right - left, 0));
  for (let y = Math.floor(area.y * down); y < bottom; y++) {
    for (let channel = 0; channel < colorsOf(image); channel++) {
      let from = (y * width + left) * channels + channel;
      for (let x = 0; x < values.length; x++, from += channels) {
        const sample = raw[from] ?? 0;
        values[x] = blackOfA + ((table ? (table[sample] ?? 0) : sample) - black) * gain;
      }
      take(values, channel);
    }
  }
}

/** Widens `ends` to hold the finite values. */
function widen(ends: Float64Array, values: Float32Array): void {
  let [low = 0, high = 0] = ends;
  for (let x = 0; x < values.length; x++) {
    const value = values[x] ?? 0;
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  ends.set([low, high]);
}

function count(
  bins: Uint32Array,
  values: Float32Array,
  edges: readonly number[],
  isLog: boolean,
): void {
  const [start = 0, end = 1] = [edges[0] ?? 0, edges.at(-1) ?? 1].map((edge) =>
    isLog ? Math.log(edge) : edge,
  );
  const density = bins.length / (end - start);
  for (let x = 0; x < values.length; x++) {
    const value = values[x] ?? 0;
    if (!Number.isFinite(value)) continue;
    const place = ((isLog ? Math.log(value) : value) - start) * density;
    const bin = place > 0 ? Math.min(place | 0, bins.length - 1) : 0;
    bins[bin] = (bins[bin] ?? 0) + 1;
  }
}

function edgesOf(a: ImageDescription, [low, high]: Vec2, isLog: boolean): number[] {
  const spaced = (bins: number, edge: (share: number) => number) =>
    Array.from({ length: bins + 1 }, (_, index) => edge(index / bins));
  if (isLog) {
    const lowest = Math.max(low, high / 2 ** MOST_STOPS);
    return spaced(BINS, (share) => lowest * (high / lowest) ** share);
  }
  if (a.dtype.startsWith('uint')) {
    // Every bin must cover the same number of integers, or the bars would look like a comb.
    const [first, levels] = [Math.round(low), Math.round(high) - Math.round(low) + 1];
    const step = Math.ceil(levels / BINS);
    const bins = Math.ceil(levels / step);
    return spaced(bins, (share) => first - 0.5 + share * bins * step);
  }
  const margin = low === high ? Math.abs(low) / 2 || 0.5 : 0;
  return spaced(BINS, (share) => low - margin + share * (high - low + 2 * margin));
}

/** The first image is A. Null if no value is finite. `isColor` allows a log axis. */
export function countValues(
  images: readonly CountedImage[],
  region: Rectangle | null,
  isColor: boolean,
): ValueCounts | null {
  const [a] = images;
  if (!a) return null;
  const area = region ?? { x: 0, y: 0, width: a.width, height: a.height };
  const ends = Float64Array.of(Infinity, -Infinity);
  for (const image of images) eachRow(image, a, area, (values) => widen(ends, values));
  const [low = 0, high = 0] = ends;
  if (low > high) return null;
  const isHdr = isColor && !a.space.curve && high > HDR_FROM * blackAndWhite(a)[1];
  const isLog = isHdr && Math.abs(low) < high / 2;
  const edges = edgesOf(a, [low, high], isLog);
  const counts = images.map((image) =>
    Array.from({ length: colorsOf(image) }, () => new Uint32Array(edges.length - 1)),
  );
  images.forEach((image, index) =>
    eachRow(image, a, area, (values, channel) => {
      const bins = counts[index]?.[channel];
      if (bins) count(bins, values, edges, isLog);
    }),
  );
  return { edges, isLog, counts: counts.map((channels) => channels.map((bins) => [...bins])) };
}
