/** The key under a colour-mapped output, and the way back from a colour to its value. */

import { convertColor, SRGB } from '../../plan/color';
import type { ColorSpace } from '../../plan/job';
import type { Legend } from '../../shader/legend';
import { parseHexColor } from '../../shader/params';
import type { Samples } from '../pictures/picture';
import { formatNumber } from '../measures/numbers';
import { el } from '../ui/dom';
import { clamp } from '../ui/pointer';

/** In encoded sRGB. Rounding to 8 bits stays well within it. */
const FARTHEST_FROM_RAMP = 0.015;
/** A half float's rounding moves a colour less than this along the ramp. */
const AT_END = 5e-4;

type Color = readonly number[];

const minus = (p: Color, q: Color) => [0, 1, 2].map((index) => (p[index] ?? 0) - (q[index] ?? 0));
const dot = (p: Color, q: Color) =>
  p.reduce((sum, value, index) => sum + value * (q[index] ?? 0), 0);

/** From 0 to 1 along the ramp; null for a colour that is not on it. */
function placeOnRamp(stops: readonly Color[], color: Color): number | null {
  let best: { place: number | null; distance: number } = {
    place: null,
    distance: FARTHEST_FROM_RAMP,
  };
  for (const [index, end] of stops.slice(1).entries()) {
    const start = stops[index] ?? end;
    const [step, offset] = [minus(end, start), minus(color, start)];
    const share = clamp(dot(offset, step) / dot(step, step), 0, 1);
    const along = step.map((value) => value * share);
    const distance = Math.hypot(...minus(offset, along));
    if (distance < best.distance) best = { place: (index + share) / (stops.length - 1), distance };
  }
  return best.place;
}

/** Rounded to the power of ten at or above a thousandth of the range. */
function describe({ min, max }: Legend, place: number): string {
  const unit = 10 ** Math.ceil(Math.log10((max - min) / 1000));
  // A small error must not read as none.
  if (place < AT_END && min === 0) return `< ${formatNumber(unit, 1)}`;
  // The map clamps, so an end stands for all beyond it too.
  if (place < AT_END) return `≤ ${formatNumber(min, 3)}`;
  if (place > 1 - AT_END) return `≥ ${formatNumber(max, 3)}`;
  return `≈ ${formatNumber(unit * Math.round((min + place * (max - min)) / unit), 6)}`;
}

/** What a pixel's colour stands for, and where that is from 0 to 1 along the ramp. */
export interface Reading {
  text: string;
  place: number;
}

/** Gives null for a colour that the map does not have. */
export type ColorReader = (pixel: Samples) => Reading | null;

/** `space` is that of the stored values. */
export function colorReader(legend: Legend, space: ColorSpace): ColorReader {
  const stops = legend.colors.map((hex) => parseHexColor(hex) ?? []);
  return ({ values, peak }) => {
    const stored = values.map((value) => value / (peak ?? 1));
    const place = placeOnRamp(stops, convertColor(stored, space, SRGB));
    return place === null ? null : { text: describe(legend, place), place };
  };
}

export function createLegend({ label, min, max, colors, digits = 3 }: Legend) {
  const tick = el('span', { class: 'mantis-tick', hidden: true });
  const ramp = el('span', { class: 'mantis-ramp' }, tick);
  ramp.style.background = `linear-gradient(to right, ${colors.join()})`;
  const end = (value: number) => el('span', {}, formatNumber(value, digits));
  const name = el('span', { class: 'mantis-clipped mantis-quiet', title: label }, label);
  const element = el('span', { class: 'mantis-legend' }, end(min), ramp, end(max), name);
  const reading = el('span', { class: 'mantis-reading', hidden: true });

  function point(at: Reading | null): void {
    tick.hidden = reading.hidden = !at;
    if (!at) return;
    tick.style.left = `${100 * at.place}%`;
    reading.textContent = at.text;
  }
  return { element, reading, point };
}
