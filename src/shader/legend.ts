/**
 * The legend of a colour-mapped shader. `// @legend magma 0 1 FLIP error` gives the colour map, the
 * values that its arguments 0 and 1 stand for at a scale of 1, and a label.
 */

import { COLORMAPS } from './colormaps';

export interface Legend {
  label: string;
  min: number;
  max: number;
  /** CSS colours, evenly spaced from `min` to `max`. */
  colors: string[];
  /** How many digits `min` and `max` need. The default is 3. */
  digits?: number;
}

const DECLARATION = /^[ \t]*\/\/[ \t]*@legend[ \t]+(\w+)[ \t]+(\S+)[ \t]+(\S+)(.*)$/m;

/** Reads the `@legend` line. At a scale of 1, the map's argument t means `atZero + step * t`. */
export function declaredLegend(shader: string) {
  const [, name = '', atZero, atOne, label = ''] = DECLARATION.exec(shader) ?? [];
  const colormap = COLORMAPS.get(name);
  const step = Number(atOne) - Number(atZero);
  if (!colormap || !Number.isFinite(step) || step === 0) return null;
  return { name, colormap, atZero: Number(atZero), step, label: label.trim() };
}

/** Null if there is no valid `@legend` line, or if the scale makes its range empty or infinite. */
export function legendOf(shader: string, scale: number): Legend | null {
  const declared = declaredLegend(shader);
  const step = (declared?.step ?? NaN) / scale;
  if (!declared || !Number.isFinite(step) || step === 0) return null;
  const { colormap, atZero, label } = declared;
  const ends = [colormap.start, 1].map((t) => atZero + t * step);
  const colors = colormap.stops.map((stop) => `#${stop}`);
  if (step < 0) colors.reverse();
  return { label, min: Math.min(...ends), max: Math.max(...ends), colors };
}
