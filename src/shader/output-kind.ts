/** What a shader's output means, as far as its text shows. */

import { declaredLegend } from './legend';
import { link } from './link';
import { ShaderProblem } from './problem';
import { readProgram } from './program';
import { rememberRecent } from './recent';

export type OutputKind =
  /** An error in false colour, with a legend. */
  | 'mapped'
  /** An error as a colour. The shader reads B, and has no `// @shows images` line. */
  | 'difference'
  /** The images' own values, moved or mixed. */
  | 'images'
  | 'other';

const SHOWS_IMAGES = /^[ \t]*\/\/[ \t]*@shows[ \t]+images\b/m;

/** The prelude's names that a shader uses, directly or not. Empty if the shader cannot be read. */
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
