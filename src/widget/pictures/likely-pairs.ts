/** Guesses which images the user will step to next, so that the view can prepare them. */

import type { ImagePair } from '../../plan/job';
import type { State } from '../host';
import { cycled } from '../ui/cycled';

/** The neighbouring frames, or else the next candidate. The most likely pair comes first. */
export function likelyPairs({ ahead, frames, candidates, selected }: State): readonly ImagePair[] {
  if (frames?.length) return ahead ?? [];
  const shown = candidates.find(({ name }) => name === selected);
  const next = cycled(candidates, shown, 1);
  return next && next !== shown ? [next.images] : [];
}
