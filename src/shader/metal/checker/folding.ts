/** Arithmetic on constants, with the results that the GPU would give at run time. */
import { lanesOf, partOf, type Value } from '../program';
import { isFloat, isSigned, isWide, type Numeric, type Scalar, SCALAR_BITS } from '../types';

type Fold = (a: number, b: number) => number | boolean;

const OPERATORS: Record<string, Fold> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => Math.floor(a / 2 ** (b & 31)),
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** Brings a number into a type's range: floats round and integers wrap. */
export function fit(value: number, scalar: Scalar): number {
  if (isFloat(scalar)) return Math.fround(value);
  if (scalar === 'bool') return Number(value !== 0);
  const spare = 32 - SCALAR_BITS[scalar];
  return isSigned(scalar) ? (value << spare) >> spare : (value << spare) >>> spare;
}

export function mapLanes(
  type: Numeric,
  values: Value[],
  fold: (...lanes: number[]) => number,
): Value {
  if (type.size === 1) return fit(fold(...(values as number[])), type.scalar);
  return lanesOf(0, type.size).map((_, i) =>
    fit(fold(...values.map((value) => partOf(value, i) as number)), type.scalar),
  );
}

export function foldBinary(operator: string, result: Numeric, left: Value, right: Value): Value {
  const fold =
    operator === '*' && !isFloat(result.scalar) ? Math.imul : (OPERATORS[operator] as Fold);
  return mapLanes(result, [left, right], (a, b) => Number(fold(a, b)));
}

export function toWords(value: bigint): Value {
  return [Number(BigInt.asUintN(32, value)), Number(BigInt.asUintN(32, value >> 32n))];
}

export function fromWords(value: Value): bigint {
  return BigInt(partOf(value, 0) as number) | (BigInt(partOf(value, 1) as number) << 32n);
}

/** A float outside an integer type's range saturates, as it does on Apple's GPUs. */
function truncate(value: number, target: Scalar): number {
  const span =
    2 ** (Math.max(32, SCALAR_BITS[target]) - Number(target !== 'uint' && target !== 'ulong'));
  return Math.max(
    target === 'uint' || target === 'ulong' ? 0 : -span,
    Math.min(span - 1, Math.trunc(value || 0)),
  );
}

export function foldConversion(value: Value, from: Scalar, to: Numeric): Value {
  const cutsFraction = isFloat(from) && !isFloat(to.scalar) && to.scalar !== 'bool';
  if (isWide(from)) {
    if (isWide(to.scalar)) return value;
    const whole = from === 'long' ? BigInt.asIntN(64, fromWords(value)) : fromWords(value);
    const keepsSize = isFloat(to.scalar) || to.scalar === 'bool';
    return fit(keepsSize ? Number(whole) : (partOf(value, 0) as number), to.scalar);
  }
  if (isWide(to.scalar)) {
    return toWords(BigInt(cutsFraction ? truncate(value as number, to.scalar) : (value as number)));
  }
  return mapLanes(to, [value], (lane) => (cutsFraction ? truncate(lane, to.scalar) : lane));
}

// Given a number and a NaN, Metal's `min` and `max` return the number.
const least = (x: number, y: number) => (y < x || Number.isNaN(x) ? y : x);
const greatest = (x: number, y: number) => (y > x || Number.isNaN(x) ? y : x);

/** The library functions that are folded: enough for array sizes and common derived constants. */
export const FOLDED_FUNCTIONS = new Map<string, (...lanes: number[]) => number>([
  ...(
    [
      'abs',
      'floor',
      'ceil',
      'trunc',
      'sqrt',
      'sin',
      'cos',
      'tan',
      'atan',
      'asin',
      'acos',
      'exp',
      'log',
      'log2',
    ] as const
  ).map((name) => [name, Math[name]] as const),
  ['round', (x) => Math.sign(x) * Math.round(Math.abs(x))],
  ['radians', (x) => (x * Math.PI) / 180],
  ['degrees', (x) => (x * 180) / Math.PI],
  ['exp2', (x) => 2 ** x],
  ['pow', (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y)],
  ['min', least],
  ['max', greatest],
  ['clamp', (x, low, high) => least(greatest(x, low), high)],
]);
