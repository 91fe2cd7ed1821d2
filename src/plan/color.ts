/** The working space, and colour spaces as WGSL declarations. */

import type { ColorSpace, ImageDescription, Rgba } from './job';

export type Matrix = readonly number[];
type Triple = readonly [number, number, number];

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const SRGB_CURVE = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045, 0, 0];
export const SRGB: ColorSpace = { name: 'srgb', to_srgb: IDENTITY, curve: SRGB_CURVE };

/** The space of A's stored values, and so of a capture. */
export function storedSpace(a: ImageDescription | null): ColorSpace {
  return a?.space ?? SRGB;
}

/** Whether the `linear` setting removes A's curve. */
export function isLinearized(a: ImageDescription | null, linear: boolean): boolean {
  return linear && (a?.dtype ?? 'uint8') === 'uint8';
}

/** The space of the values that a shader reads and returns. */
export function workingSpace(a: ImageDescription | null, linear: boolean): ColorSpace {
  return isLinearized(a, linear) ? { ...storedSpace(a), curve: null } : storedSpace(a);
}

export function isSameList(one: Matrix | null, other: Matrix | null): boolean {
  return String(one) === String(other);
}

const cell = (matrix: Matrix, row: number, column: number) =>
  matrix[3 * (row % 3) + (column % 3)] ?? 0;

function matrixOf(entry: (row: number, column: number) => number): Matrix {
  return IDENTITY.map((_, index) => entry(Math.floor(index / 3), index % 3));
}

function invert(m: Matrix): Matrix {
  const cofactor = (r: number, c: number) =>
    cell(m, r + 1, c + 1) * cell(m, r + 2, c + 2) - cell(m, r + 1, c + 2) * cell(m, r + 2, c + 1);
  const determinant = [0, 1, 2].reduce((sum, c) => sum + cell(m, 0, c) * cofactor(0, c), 0);
  return matrixOf((row, column) => cofactor(column, row) / determinant);
}

/** The matrix, row by row, that converts linear light from one space's primaries to another's. */
export function conversionMatrix(from: ColorSpace, to: ColorSpace): Matrix {
  if (isSameList(from.to_srgb, to.to_srgb)) return IDENTITY;
  const back = invert(to.to_srgb);
  return matrixOf((row, column) =>
    [0, 1, 2].reduce((sum, k) => sum + cell(back, row, k) * cell(from.to_srgb, k, column), 0),
  );
}

export function decodeCurve({ curve }: Pick<ColorSpace, 'curve'>, stored: number): number {
  if (!curve) return stored;
  const [g = 1, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = curve;
  const x = Math.abs(stored);
  return (stored < 0 ? -1 : 1) * (x < d ? c * x + f : Math.max(a * x + b, 0) ** g + e);
}

export function encodeCurve({ curve }: Pick<ColorSpace, 'curve'>, light: number): number {
  if (!curve) return light;
  const [g = 1, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = curve;
  const y = Math.abs(light);
  const stored = y < c * d + f ? (y - f) / (c || 1) : (Math.max(y - e, 0) ** (1 / g) - b) / a;
  return (light < 0 ? -1 : 1) * stored;
}

/** Converts one colour, such as a setting's, from one space to another. */
export function convertColor(color: readonly number[], from: ColorSpace, to: ColorSpace): Rgba {
  const [red = 0, green = 0, blue = 0, alpha = 1] = color;
  const stored: Triple = [red, green, blue];
  const matrix = conversionMatrix(from, to);
  const channel = (row: number) =>
    encodeCurve(
      to,
      stored.reduce((sum, value, k) => sum + cell(matrix, row, k) * decodeCurve(from, value), 0),
    );
  return [channel(0), channel(1), channel(2), alpha];
}

const floats = (values: Matrix) => values.map((value) => value.toExponential()).join(', ');

export function declareCurve(name: string, { curve }: ColorSpace): string {
  return `const ${name} = mantis_Curve(${floats(curve ?? [1, 1, 0, 1, 0, 0, 0])}, ${!curve});`;
}

/**
 * Declares a function that converts between primaries. It skips an identity matrix, because
 * multiplying by it would turn one infinite channel into NaN in the others.
 */
export function declareConversion(name: string, from: ColorSpace, to: ColorSpace): string {
  const matrix = conversionMatrix(from, to);
  const result = matrix === IDENTITY ? 'c' : `c * mat3x3f(${floats(matrix)})`;
  return `fn ${name}(c: vec3f) -> vec3f { return ${result}; }`;
}

/** Declares what the prelude's colour functions need to know about A. */
export function declareSpaceOfA(a: ImageDescription | null): string {
  const space = storedSpace(a);
  return [
    declareCurve('mantis_a_curve', space),
    `const mantis_a_is_srgb = ${isSameList(space.curve, SRGB_CURVE)};`,
    declareConversion('mantis_a_to_srgb', space, SRGB),
    declareConversion('mantis_srgb_to_a', SRGB, space),
  ].join('\n');
}
