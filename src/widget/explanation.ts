/** Why B differs from A; mantis_diff/widget/explaining.py makes it. */

import type { ImagePair } from '../plan/job';

export interface Explanation {
  /** One sentence for each cause, or a single sentence that says why none was found. */
  sentences: readonly string[];
  /** A, and B with the causes undone. Null if there is no cause, or the host cannot undo it. */
  corrected: ImagePair | null;
}

export interface ExplainingMethods {
  explain(args: { images: ImagePair }): Explanation;
  /** The bytes are those of the corrected B that has this id. */
  correctedPixels(args: { id: string }): null;
}
