/** Finds differences in size or layer between A and B, which affect every number and picture. */

import type { Size } from '../../plan/builder';
import type { ImagePair } from '../../plan/job';
import type { State } from '../host';
import { el } from '../ui/dom';

export const sizeText = ({ width, height }: Size) => `${width} × ${height}`;

export interface Mismatch {
  kind: 'size' | 'layer';
  /** B's size or layer. */
  value: string;
  explanation: string;
}

/** Layers are not compared if the user chose one, since its full name may differ between files. */
export function mismatchesOf({ a, b }: ImagePair, { layer }: State): Mismatch[] {
  const found: Mismatch[] = [];
  if (a && b && sizeText(a) !== sizeText(b)) {
    const explanation = `B is ${sizeText(b)}, and is stretched to A's size, ${sizeText(a)}.`;
    found.push({ kind: 'size', value: sizeText(b), explanation });
  }
  if (!layer && a?.layer && b?.layer && a.layer_meaning !== b.layer_meaning) {
    const explanation = `A is the layer "${a.layer}", but B is the layer "${b.layer}".`;
    found.push({ kind: 'layer', value: b.layer, explanation });
  }
  return found;
}

const WORDINGS = {
  caption: ({ value }: Mismatch) => `${value} ≠ A`,
  candidate: ({ kind }: Mismatch) => `${kind} ≠ A`,
  strip: ({ kind }: Mismatch) => (kind === 'size' ? 'Sizes differ' : 'Layers differ'),
};

export function mismatchFlags(images: ImagePair, state: State, place: keyof typeof WORDINGS) {
  return mismatchesOf(images, state).map((mismatch) =>
    el('span', { class: 'mantis-flag', title: mismatch.explanation }, WORDINGS[place](mismatch)),
  );
}
