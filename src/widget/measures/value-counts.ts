/** Counts an image's own values, a channel at a time. */

import type { Rectangle } from '../../gpu/readback';
import { blackAndWhite, type ImageDescription, type Vec2 } from '../../plan/job';
import { halfToNumber, rawSamples } from '../pictures/stored';

const BINS = 64;
/** Light that goes this far past white is counted by stops, over this many at most. */
const HDR_FROM = 2;
const MOST_STOPS = 16;

export interface CountedImage extends ImageDescription {
  bytes: Uint8Array;
}

export interface ValueCounts {
  /** One more than the bins. They are in A's stored values. */
  edges: number[];
  isLog: boolean;
  /** By image, then by colour channel, then by bin. The first bin also holds all below it. */
  counts: number[][][];
}

let halves: Float32Array | undefined;

/** Calls back with each finite colour value in `area`, which is on the grid of `a`. */
function eachValue(
  image: CountedImage,
  a: ImageDescription,
  area: Rectangle,
  take: (value: number, channel: number) => void,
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
  const colors = channels < 3 ? 1 : 3;
  for (let y = Math.floor(area.y * down); y < bottom; y++) {
    for (let x = Math.floor(area.x * across); x < right; x++) {
      for (let channel = 0; channel < colors; channel++) {
        const sample = raw[(y * width + x) * channels + channel] ?? 0;
        const value = table ? (table[sample] ?? 0) : sample;
        if (Number.isFinite(value)) take(blackOfA + (value - black) * gain, channel);
      }
    }
  }
}

function edgesOf(a: ImageDescription, [low, high]: Vec2, isLog: boolean): number[] {
  const spaced = (count: number, edge: (share: number) => number) =>
    Array.from({ length: count + 1 }, (_, index) => edge(index / count));
  if (isLog) {
    const lowest = Math.max(low, high / 2 ** MOST_STOPS);
    return spaced(BINS, (share) => lowest * (high / lowest) ** share);
  }
  if (a.dtype.startsWith('uint')) {
    // Each bin holds as many whole numbers as the next, or the bars would look like a comb.
    const [first, levels] = [Math.round(low), Math.round(high) - Math.round(low) + 1];
    const step = Math.ceil(levels / BINS);
    const count = Math.ceil(levels / step);
    return spaced(count, (share) => first - 0.5 + share * count * step);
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
  for (const image of images) {
    eachValue(image, a, area, (value) => {
      if (value < (ends[0] ?? 0)) ends[0] = value;
      if (value > (ends[1] ?? 0)) ends[1] = value;
    });
  }
  const [low = 0, high = 0] = ends;
  if (low > high) return null;
  const isHdr = isColor && !a.space.curve && high > HDR_FROM * blackAndWhite(a)[1];
  const isLog = isHdr && Math.abs(low) < high / 2;
  const edges = edgesOf(a, [low, high], isLog);
  const along = isLog ? Math.log : (value: number) => value;
  const bins = edges.length - 1;
  const start = along(edges[0] ?? 0);
  const density = bins / (along(edges[bins] ?? 1) - start);
  const counts = images.map((image) => {
    const all = new Uint32Array((image.channels < 3 ? 1 : 3) * bins);
    eachValue(image, a, area, (value, channel) => {
      const place = (along(value) - start) * density;
      const index = channel * bins + (place > 0 ? Math.min(Math.floor(place), bins - 1) : 0);
      all[index] = (all[index] ?? 0) + 1;
    });
    const starts = Array.from({ length: all.length / bins }, (_, channel) => channel * bins);
    return starts.map((at) => [...all.subarray(at, at + bins)]);
  });
  return { edges, isLog, counts };
}
