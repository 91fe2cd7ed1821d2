/**
 * How an image's values become the screen's colours. It is decided here and nowhere else: the three
 * painters (gpu/present.wgsl, the view's software painter, and NumPy) only apply a `Shading`.
 */

import { parseHexColor } from '../../shader/params';
import { conversionMatrix, SRGB, SRGB_CURVE, storedSpace, type Matrix } from '../color';
import { integerPeak, type ColorSpace, type ImageDescription, type Vec2 } from '../job';
import type { Channels, Look } from './look';
import { exposedRange, FALSE_COLORS, type ShownRange } from './ranges';
import { clampStep, logStretchSteps, matrixStep, stretchStep, type Step } from './steps';
import { TONEMAPS } from './tonemaps';

/** What a picture's numbers mean. */
export interface Meaning {
  space: ColorSpace;
  isPremultiplied: boolean;
  /** A's space. Single channels and ranges are shown in it, so that panes can be compared. */
  reference: ColorSpace;
  /** The values of black and white, once integers are scaled to 0..1. The default is 0, 1. */
  dataRange?: Vec2 | null;
  /** Whether every pixel is known to be opaque and finite, which makes painting faster. */
  isPlain?: boolean;
}

export const ALPHA_USES = ['ignored', 'straight', 'premultiplied', 'shown'] as const;

/** A painter applies these fields in the order in which they are listed. */
export interface Shading {
  /** Whether a non-finite R, G, B or A marks its pixel. Otherwise NaN counts as 0. */
  watched: readonly boolean[];
  /** Every channel is scaled so that these become 0 and 1. On the GPU, decoding has done it. */
  dataRange: Vec2;
  /** The transfer curve to remove from each pixel's colour. */
  curve: ColorSpace['curve'];
  /** Whether a screen pixel is the mean of the pixels that it covers. If not, it is the nearest. */
  isFiltered: boolean;
  /**
   * 'straight' weights the mean by alpha. 'premultiplied' is already weighted, and its alpha is
   * raised to at least its brightness. 'shown' shows alpha instead of the colour. 'shown' and
   * 'ignored' give an opaque picture.
   */
  alpha: (typeof ALPHA_USES)[number];
  steps: readonly Step[];
  /** Whether the steps give encoded screen values. If not, they still need sRGB's curve. */
  isEncoded: boolean;
}

/** Constants that every painter needs, in addition to a `Shading`. */
export const PAINTING = {
  nanMark: [1, 0, 1],
  infinityMark: [0, 1, 1],
  /** Stands in for infinity, so that it does not spoil the other channels. */
  largest: 1e32,
} as const;

export type Gamut = 'srgb' | 'display-p3';

const DISPLAY_P3: ColorSpace = {
  ...SRGB,
  name: 'display-p3',
  to_srgb: [
    1.224940176, -0.224940176, 0, -0.042056955, 1.042056955, 0, -0.019637555, -0.078636046,
    1.098273601,
  ],
};
const SRGB_TO_P3 = matrixStep(conversionMatrix(SRGB, DISPLAY_P3));

/** The meaning of an image's stored values. */
export function meaningOfImage(image: ImageDescription, a: ImageDescription | null): Meaning {
  const isPremultiplied = image.alpha === 'premultiplied';
  const [given, peak] = [image.data_range, integerPeak(image.dtype) ?? 1];
  const dataRange = given && ([given[0] / peak, given[1] / peak] as const);
  return { space: image.space, reference: storedSpace(a), isPremultiplied, dataRange };
}

/** A shader's output has A's alpha convention. `space` is A's, or else the working space. */
export function meaningOfOutput(a: ImageDescription | null, space = storedSpace(a)): Meaning {
  return { space, reference: storedSpace(a), isPremultiplied: a?.alpha === 'premultiplied' };
}

/** The meaning of an image that was decoded into the working `space`, as a shader reads it. */
export function meaningOfDecoded(
  image: ImageDescription,
  a: ImageDescription | null,
  space: ColorSpace,
): Meaning {
  // If both files have an alpha convention, decoding converted B to A's.
  const convention = image.alpha && (a?.alpha ?? image.alpha);
  const isPremultiplied = convention === 'premultiplied';
  const isPlain =
    image.channels % 2 === 1 && integerPeak(image.dtype) !== null && !image.data_range;
  return { space, reference: storedSpace(a), isPremultiplied, isPlain };
}

/** Converts to A's primaries. If one channel is chosen, it is copied to all three. */
function channelMatrix({ space, reference }: Meaning, channels: Channels): Matrix {
  const matrix = conversionMatrix(space, reference);
  if (channels.length > 1) return matrix;
  const start = 3 * 'rgb'.indexOf(channels);
  const row = matrix.slice(start, start + 3);
  return [...row, ...row, ...row];
}

function colorSteps(meaning: Meaning, { exposure, channels, tonemap }: Look, gamut: Gamut): Step[] {
  const isP3 = gamut === 'display-p3';
  const target = isP3 && !tonemap ? DISPLAY_P3 : SRGB;
  const matrix =
    channels.length > 1
      ? conversionMatrix(meaning.space, target)
      : channelMatrix(meaning, channels);
  const exposed = matrixStep(matrix, 2 ** exposure);
  if (!tonemap) return [exposed];
  return [exposed, ...TONEMAPS[tonemap].steps, ...(isP3 ? [SRGB_TO_P3] : [])];
}

/** Gives encoded sRGB: equal steps of value are equal steps of grey, and the middle is 128. */
function rangeSteps(meaning: Meaning, look: Look, range: ShownRange): Step[] {
  const exposed = exposedRange(range, look.exposure);
  const { kind, isLog } = range;
  const [black, white] = range.blackAndWhite;
  const [low, high] = [
    (exposed.low - black) / (white - black),
    (exposed.high - black) / (white - black),
  ];
  const { curve } = meaning.reference;
  const steps = [matrixStep(channelMatrix(meaning, look.channels))];
  if (curve) steps.push({ kind: 'encode', curve });
  if (kind === 'false-color') steps.push(matrixStep(Array<number>(9).fill(1 / 3)));
  steps.push(...(isLog ? logStretchSteps(low, high) : [stretchStep(low, high)]), clampStep(0, 1));
  if (kind !== 'false-color') return steps;
  const colors = FALSE_COLORS.map((hex) => parseHexColor(hex)?.slice(0, 3) ?? []);
  return [...steps, { kind: 'ramp', colors }];
}

export function shadingOf(meaning: Meaning, look: Look, gamut: Gamut): Shading {
  const { channels, range } = look;
  const reading = {
    watched: [...'rgba'].map((name) => !meaning.isPlain && channels.includes(name)),
    dataRange: meaning.dataRange ?? ([0, 1] as const),
    curve: meaning.space.curve,
    isFiltered: !look.isDraft,
  };
  if (channels === 'a') {
    const steps = [stretchStep(0, 2 ** -look.exposure)];
    return { ...reading, alpha: 'shown', steps, isEncoded: true };
  }
  if (range) {
    const steps = rangeSteps(meaning, look, range);
    const isEncoded = gamut === 'srgb';
    if (!isEncoded) steps.push({ kind: 'decode', curve: SRGB_CURVE }, SRGB_TO_P3);
    return { ...reading, alpha: 'ignored', steps, isEncoded };
  }
  const blended = meaning.isPremultiplied ? 'premultiplied' : 'straight';
  const alpha = channels === 'rgba' && !meaning.isPlain ? blended : 'ignored';
  return { ...reading, alpha, steps: colorSteps(meaning, look, gamut), isEncoded: false };
}
