/** Formats numbers for the view. `formatNumber` never rounds a value to 0. */

import type { Measure, Score } from '../statistics';

/** Alpha is written as α, because A is the reference image. */
export const CHANNEL_HEADINGS = ['R', 'G', 'B', 'α'];

export function formatNumber(value: number, digits: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value < 0 ? '-∞' : '∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

export function formatSample(value: number, isInteger: boolean, digits: number): string {
  return isInteger && Number.isFinite(value) ? String(value) : formatNumber(value, digits);
}

export function numberOf(value: Measure): number {
  return typeof value === 'string' ? { inf: Infinity, '-inf': -Infinity }[value] : (value ?? NaN);
}

export function formatMeasure(value: Measure, digits = 4): string {
  return value === null ? '–' : formatNumber(numberOf(value), digits);
}

export function formatScore({ value, decimals, unit }: Score): string {
  const isFixed = decimals !== null && typeof value === 'number';
  return `${isFixed ? value.toFixed(decimals) : formatMeasure(value)} ${unit}`.trimEnd();
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** Formats a percentage. It gives 100% only if `part` equals `whole`. */
export function formatShare(part: number, whole: number): string {
  const percent = (100 * part) / whole;
  if (part > 0 && percent < 0.01) return '<0.01%';
  return `${formatNumber(part < whole ? Math.min(percent, 99.9) : percent, 3)}%`;
}
