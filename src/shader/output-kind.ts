/** What a shader's output stands for, as far as its text tells. */

import { declaredLegend } from './legend';
import { link } from './link';
import { ShaderProblem } from './problem';
import { readProgram } from './program';
import { rememberRecent } from './recent';

export type OutputKind =
  /** An error in false colour, with a legend. */
  | 'mapped'
  /** An error as a colour: it reads B, and does not say that it shows the images. */
  | 'difference'
  /** The images' own values, moved or mixed. */
  | 'images'
  | 'other';

const SHOWS_IMAGES = /^[ \t]*\/\/[ \t]*@shows[ \t]+images\b/m;

/** The names of the prelude that a shader reaches. None if it cannot be read. */
export const reachedNames = rememberRecent(16, (shader): ReadonlySet<string> => {
  try {
    return link([], [], readProgram(shader)).names;
  } catch (error) {
    if (error instanceof ShaderProblem) return new Set();
    throw error;
  }
});

export function outputKind(shader: string): OutputKind {
  if (declaredLegend(shader)) return 'mapped';
  if (SHOWS_IMAGES.test(shader)) return 'images';
  const names = reachedNames(shader);
  if (names.size === 0 || readProgram(shader).isMesh) return 'other';
  if (['texB', 'flipError', 'ssimIndex'].some((name) => names.has(name))) return 'difference';
  return names.has('texA') ? 'images' : 'other';
}
