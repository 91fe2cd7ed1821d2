/** The steps that a display is made of. Each takes three numbers to three numbers. */

import type { Matrix } from '../color';

export type Step =
  /** A 3 x 3 matrix, row by row, and then an offset for all three. */
  | { kind: 'matrix'; matrix: Matrix; offset: number }
  | { kind: 'clamp'; low: number; high: number }
  | { kind: 'log2' }
  /** Its input must not be negative. */
  | { kind: 'power'; exponent: number }
  /** One polynomial over another. The coefficients start with that of the highest power. */
  | { kind: 'ratio'; above: readonly number[]; below: readonly number[] }
  /** Applies a colour space's transfer curve, or removes it. */
  | { kind: 'encode' | 'decode'; curve: readonly number[] }
  /** The first number, from 0 to 1, picks a place among evenly spaced colours. */
  | { kind: 'ramp'; colors: readonly (readonly number[])[] };

export function matrixStep(matrix: Matrix, gain = 1): Step {
  return { kind: 'matrix', matrix: matrix.map((entry) => entry * gain), offset: 0 };
}

export function clampStep(low: number, high: number): Step {
  return { kind: 'clamp', low, high };
}

/** Takes `low` to 0 and `high` to 1. */
export function stretchStep(low: number, high: number): Step {
  const gain = 1 / (high - low);
  return { kind: 'matrix', matrix: [gain, 0, 0, 0, gain, 0, 0, 0, gain], offset: -low * gain };
}

/** As `stretchStep`, but equal ratios become equal distances. */
export function logStretchSteps(low: number, high: number): Step[] {
  return [clampStep(low, high), { kind: 'log2' }, stretchStep(Math.log2(low), Math.log2(high))];
}
