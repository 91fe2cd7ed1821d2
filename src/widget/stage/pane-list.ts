/** Which panes each mode has, and what each of them shows. The stage is built from this list. */

import type { Candidate, Mode, Side, State } from '../host';
import type { PictureName } from '../pictures/picture';
import type { ViewingState } from './viewing';

export interface PaneSpec {
  /** Its `data-pane`. A pane lasts for as long as the list has its name. */
  name: string;
  /** One picture, or two that the mode wipes or flickers between. */
  shows: readonly PictureName[];
  /** The candidate that this pane shows in place of B. */
  candidate?: Candidate;
}

const alone = (name: PictureName): PaneSpec => ({ name, shows: [name] });
const BOTH_IMAGES: PaneSpec = { name: 'output', shows: ['a', 'b'] };

const PANES: Record<Exclude<Mode, 'grid'>, readonly PaneSpec[]> = {
  panes: [alone('a'), alone('b'), alone('output')],
  diff: [alone('output')],
  wipe: [BOTH_IMAGES],
  flicker: [BOTH_IMAGES],
};

export function panesOf(state: State, { gridShows }: ViewingState): readonly PaneSpec[] {
  const { mode, candidates, selected, images } = state;
  if (mode !== 'grid') return PANES[mode];
  const tiles = candidates.map((candidate) => ({
    name: `candidate ${candidate.name}`,
    shows: [gridShows],
    candidate,
  }));
  const hasOwnB = tiles.length === 0 || (selected === null && images.b !== null);
  return [alone('a'), ...tiles, ...(hasOwnB ? [alone(gridShows)] : [])];
}

/** The side that a pane shows, if it shows only A or only B. */
export function sideOf({ shows: [first, second], candidate }: PaneSpec): Side | null {
  return !second && !candidate && (first === 'a' || first === 'b') ? first : null;
}
