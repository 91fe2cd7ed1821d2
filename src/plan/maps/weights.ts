/** The filters of SSIM and FLIP. Each is symmetric or antisymmetric, so only one half is stored. */

import { LimitProblem } from '../plan';

export interface Weights {
  radius: number;
  /** The metric's `Weights` struct. */
  values: readonly number[];
}

const SSIM_SIGMA = 1.5;
const SSIM_RADIUS = 5;

/** Contrast sensitivity in space is a sum of a sqrt(π / b) exp(-π² r² / b), with r in degrees. */
const SENSITIVITY = {
  luminance: { b: 0.0047 },
  redGreen: { b: 0.0053 },
  blueYellow: [
    { a: 34.1, b: 0.04 },
    { a: 13.5, b: 0.025 },
  ],
} as const;
const FEATURE_DEGREES = 0.082;
/** FLIP's radius is padded with zeros to a multiple of this, so that few pipelines are needed. */
const RADIUS_STEP = 10;
/** The window grows with the pixels per degree, and an invocation has to hold it. */
const MAX_PPD = 500;

function gaussian(sigma: number, radius: number): number[] {
  return Array.from({ length: radius + 1 }, (_, x) => Math.exp(-0.5 * (x / sigma) ** 2));
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
const sumOfBothSides = (half: readonly number[]) => sum(half) + sum(half.slice(1));
const divided = (values: readonly number[], by: number) => values.map((value) => value / by);
const normalized = (half: readonly number[]) => divided(half, sumOfBothSides(half));

/** The weights of all filters for tap 0, then for tap 1, and so on. Short filters end in zeros. */
function interleave(radius: number, filters: readonly (readonly number[])[]): number[] {
  return Array.from({ length: radius + 1 }, (_, x) => filters.map((half) => half[x] ?? 0)).flat();
}

export function ssimWeights(): Weights {
  const window = normalized(gaussian(SSIM_SIGMA, SSIM_RADIUS));
  return { radius: SSIM_RADIUS, values: interleave(SSIM_RADIUS, [window, [], [], []]) };
}

/** A Gaussian and two derivatives, whose positive weights sum to 1 and negative ones to -1. */
function featureFilters(ppd: number): number[][] {
  const sigma = 0.5 * FEATURE_DEGREES * ppd;
  const bell = gaussian(sigma, Math.ceil(3 * sigma));
  const slope = bell.map((weight, x) => x * weight);
  const bend = bell.map((weight, x) => ((x / sigma) ** 2 - 1) * weight);
  const total = (sign: number) => sumOfBothSides(bend.map((weight) => Math.max(sign * weight, 0)));
  const balanced = bend.map((weight) => weight / total(weight < 0 ? -1 : 1));
  return [normalized(bell), divided(slope, sum(slope)), balanced];
}

export function flipWeights(pixelsPerDegree: number): Weights {
  if (pixelsPerDegree > MAX_PPD) {
    throw new LimitProblem(
      `ppd is ${pixelsPerDegree}, and FLIP takes at most ${MAX_PPD} pixels per degree. Lower it.`,
    );
  }
  // At 1 the filters are already as small as they can be, and below 1 their weights underflow.
  const ppd = Math.max(pixelsPerDegree, 1);
  const { luminance, redGreen, blueYellow } = SENSITIVITY;
  const sigmaOf = ({ b }: { b: number }) => (Math.sqrt(b / 2) / Math.PI) * ppd;
  const reach = Math.ceil(3 * sigmaOf(blueYellow[0]));
  const radius = RADIUS_STEP * Math.ceil(reach / RADIUS_STEP);
  const bellOf = (term: { b: number }) => gaussian(sigmaOf(term), reach);
  const masses = blueYellow.map(
    (term) => term.a * Math.sqrt(Math.PI / term.b) * sumOfBothSides(bellOf(term)) ** 2,
  );
  const colors = [luminance, redGreen, ...blueYellow].map((term) => normalized(bellOf(term)));
  const taps = interleave(radius, [...colors, ...featureFilters(ppd), []]);
  return { radius, values: [...divided(masses, sum(masses)), 0, 0, ...taps] };
}
