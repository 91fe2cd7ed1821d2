/**
 * Splits a long draw into bands of rows, one submit each. Windows resets a GPU that is busy for two
 * seconds, and macOS may stop a submit after a fraction of one.
 */

import type { Program } from '../shader/program';
import type { Size } from './builder';
import type { RenderPass } from './plan';

/** How many pixels go in one submit. Both numbers are enough to keep a large GPU busy. */
export const PIXELS_PER_SUBMIT = { light: 2 ** 23, heavy: 2 ** 18 } as const;
/**
 * A band is a whole number of tiles high, for the GPUs and software renderers that draw in tiles.
 */
const ROW_STEP = 64;
const LOOPS = ['for', 'while', 'loop'];
const MOST_LIGHT_TOKENS = 2000;

/** Whether a user's function may be slow, because it reaches a loop or a lot of code. */
export function isHeavy({ declarations }: Program, entryPoint: string): boolean {
  const reached = new Set([entryPoint]);
  let tokens = 0;
  for (const name of reached) {
    const declaration = declarations.get(name);
    tokens += declaration?.tokens.length ?? 0;
    declaration?.mentions.forEach((mention) => reached.add(mention));
  }
  return tokens > MOST_LIGHT_TOKENS || LOOPS.some((word) => reached.has(word));
}

export function pixelsPerSubmit(program: Program, entryPoint: string): number {
  return PIXELS_PER_SUBMIT[isHeavy(program, entryPoint) ? 'heavy' : 'light'];
}

/** The first band clears the targets, and the last one resolves them. */
export function inBands(pass: RenderPass, { width, height }: Size, pixels: number): RenderPass[] {
  const rows = ROW_STEP * Math.max(1, Math.floor(pixels / width / ROW_STEP));
  if (rows >= height) return [pass];
  const unresolved = pass.targets.map(({ texture }) => ({ texture }));
  return Array.from({ length: Math.ceil(height / rows) }, (_, band) => {
    const top = band * rows;
    return {
      ...pass,
      label: `${pass.label} from row ${top}`,
      scissor: [0, top, width, Math.min(rows, height - top)],
      clear: band === 0 ? pass.clear : null,
      targets: top + rows < height ? unresolved : pass.targets,
      startsSubmit: true,
    };
  });
}
