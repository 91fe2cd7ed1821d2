/** The `display` setting: whether values are shown as colour or as data, and over which range. */

import { COLORMAPS } from '../../shader/colormaps';
import type { Legend } from '../../shader/legend';
import { words } from '../../shader/word-list';
import { blackAndWhite, type ImageDescription, type Vec2 } from '../job';

export const DISPLAYS = {
  auto: 'Auto',
  color: 'Colour',
  normalized: 'Normalized',
  signed: 'Signed',
  'false-color': 'False colour',
} as const;

export type Display = keyof typeof DISPLAYS;

/** Shows values as data: `low` is black or the first colour, and `high` is white or the last. */
export interface ShownRange {
  kind: Exclude<Display, 'auto' | 'color'>;
  /** `low` and `high` are in A's stored units. */
  low: number;
  high: number;
  isLog: boolean;
  /** The values that A stores for black and for white. */
  blackAndWhite: Vec2;
}

export const FALSE_COLORS = (COLORMAPS.get('viridis')?.stops ?? []).map((stop) => `#${stop}`);

const wordSet = (list: string) => new Set(words(list));

/** Words in the name of a layer. */
const SIGNED_WORDS = wordSet(
  'normal normals nrm motion motionvector motionvectors mv mvec velocity flow vector tangent bitangent',
);
const DATA_WORDS = wordSet(
  'depth zdepth distance dist disparity mist position id ids index count samples variance time',
);
/** These are too short to match as words, so they must be the whole name. */
const SIGNED_NAMES = wordSet('n nn ng ns');
const DATA_NAMES = wordSet('z zback p pref pz');
const COLOR_NAME = /^(rgba?|ya?|image|page \d+|frame \d+)$/i;

/** Light gets a log scale if it is brighter than this many times white. */
export const HDR_FROM = 2;
/** The most that the log scale of false colour covers. */
const MOST_STOPS = 14;

/** "ViewLayer.shadingNormal_2" has the words view, layer, shading and normal. */
function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** The display that "auto" chooses. `values` is the range of all the images' values. */
export function automaticDisplay(a: ImageDescription, [low, high]: Vec2): Exclude<Display, 'auto'> {
  const isNamedLayer = a.layer !== null && !COLOR_NAME.test(a.layer);
  // Only the end of a path counts: "Denoising Depth.Albedo" is a colour.
  const name = (isNamedLayer ? a.layer?.split('.').at(-1) : a.name) ?? '';
  const isIn = (some: Set<string>, whole: Set<string>) =>
    wordsOf(name).some((word) => some.has(word)) || (isNamedLayer && whole.has(name.toLowerCase()));
  const [black, white] = blackAndWhite(a);
  const isGrey = a.channels < 3;
  // Normals that were packed into 0..1 can already be shown as colour.
  if (isIn(SIGNED_WORDS, SIGNED_NAMES)) {
    const isPacked = !a.dtype.startsWith('float') || (!isNamedLayer && low >= 0);
    return isPacked ? 'color' : 'signed';
  }
  // A file's name is weaker evidence than a layer's: "depth-of-field.exr" is a colour image.
  if (isIn(DATA_WORDS, DATA_NAMES) && (isNamedLayer || isGrey)) return 'normalized';
  if (!isNamedLayer) return 'color';
  // A filter's ringing goes a little below zero, and data goes far below.
  if (low < Math.min(black, 0) && -low > high / 2) return 'signed';
  return isGrey && high > white ? 'normalized' : 'color';
}

/** The range to show, or null to show the values as colour. */
export function shownRange(
  display: Display,
  a: ImageDescription | null,
  values: Vec2 | null,
): ShownRange | null {
  if (!a) return null;
  const common = { isLog: false, blackAndWhite: blackAndWhite(a) };
  const [black, white] = common.blackAndWhite;
  const [low, high] = values ?? common.blackAndWhite;
  const automatic = automaticDisplay(a, [low, high]);
  const kind = display === 'auto' ? automatic : display;
  if (kind === 'color') return null;
  if (kind === 'signed') {
    const size = Math.max(-low, high) || Math.abs(white) || 1;
    return { ...common, kind, low: -size, high: size };
  }
  // A constant image has no range, so make one that includes zero.
  if (low === high) {
    return { ...common, kind, low: Math.min(low, 0), high: low ? Math.max(high, 0) : white || 1 };
  }
  const isHdr = automatic === 'color' && !a.space.curve && black === 0 && high > HDR_FROM * white;
  if (kind === 'normalized' || !isHdr || -low > high / 2) return { ...common, kind, low, high };
  return { ...common, kind, low: Math.max(low, high / 2 ** MOST_STOPS), high, isLog: true };
}

/** Exposure narrows a range, towards zero if it is signed and otherwise towards its low end. */
export function exposedRange(range: ShownRange, exposure: number): ShownRange {
  const { kind, low, high, isLog } = range;
  const gain = 2 ** exposure;
  if (kind === 'signed' || isLog) return { ...range, low: low / gain, high: high / gain };
  // A float32 cannot tell values apart that are closer than this.
  return { ...range, high: low + Math.max((high - low) / gain, Math.abs(low) * 2 ** -23) };
}

/** How many significant digits tell `low` from `high`. It is at least `fewest`. */
export function digitsToTellApart(low: number, high: number, fewest: number): number {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return Math.min(Math.max(2 + Math.ceil(Math.log10(size / (high - low))), fewest), 9);
}

export function rangeLegend(range: ShownRange, exposure: number): Legend {
  const { kind, low, high, isLog } = exposedRange(range, exposure);
  const colors = kind === 'false-color' ? FALSE_COLORS : ['#000000', '#ffffff'];
  const remark = kind === 'signed' ? ', zero is grey' : isLog ? ', log scale' : '';
  // Five digits show a 16-bit value in full.
  const fewest = Math.max(Math.abs(low), Math.abs(high)) < 1e3 ? 3 : 5;
  return {
    label: DISPLAYS[kind] + remark,
    min: low,
    max: high,
    colors,
    digits: digitsToTellApart(low, high, fewest),
  };
}
