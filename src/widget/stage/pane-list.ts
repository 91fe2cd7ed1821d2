/** Which panes each mode has, and what each of them shows. The stage is built from this list. */

import type { Mode, Side, State } from '../host';
import type { PictureName } from '../pictures/picture';

export interface PaneSpec {
  /** Its `data-pane`. A pane lasts for as long as the list has its name. */
  name: string;
  /** One picture, or two that the mode wipes or flickers between. */
  shows: readonly PictureName[];
}

const alone = (name: PictureName): PaneSpec => ({ name, shows: [name] });
const BOTH_IMAGES: PaneSpec = { name: 'output', shows: ['a', 'b'] };

const PANES: Record<Mode, readonly PaneSpec[]> = {
  panes: [alone('a'), alone('b'), alone('output')],
  diff: [alone('output')],
  wipe: [BOTH_IMAGES],
  flicker: [BOTH_IMAGES],
};

export function panesOf({ mode }: State): readonly PaneSpec[] {
  return PANES[mode];
}

/** The image that a pane stands for, if it stands for just one. */
export function sideOf({ shows: [first, second] }: PaneSpec): Side | null {
  return !second && (first === 'a' || first === 'b') ? first : null;
}
