/** The score beside a candidate's name, with any flags, and a star if it is the best. */

import type { ImagePair } from '../../plan/job';
import type { State } from '../host';
import { el, setAttributes, setChildren } from '../ui/dom';
import { icon } from '../ui/icons';
import { mismatchFlags } from './mismatch';
import { formatScore } from './numbers';
import type { Standings } from './scores';

export function createScoreLabel() {
  const star = el(
    'span',
    { class: 'mantis-best', role: 'img', 'aria-label': 'Best' },
    icon('star'),
  );
  const value = el('span');
  const flags = el('span', { class: 'mantis-score-flags' });
  const element = el('span', { class: 'mantis-score' }, flags, star, value);

  function show(images: ImagePair, { scoreOf, best }: Standings, state: State): void {
    const flagged = mismatchFlags(images, state, 'candidate');
    const words = flagged.map(({ textContent }) => textContent).join('');
    if (flags.textContent !== words) setChildren(flags, ...flagged);
    const scored = scoreOf(images);
    const isScore = typeof scored === 'object';
    const text = isScore ? formatScore(scored) : scored === undefined ? '…' : '–';
    if (value.textContent !== text) value.textContent = text;
    star.hidden = !isScore || !best.includes(scored);
    const title = isScore ? `${scored.title}${star.hidden ? '' : ': the best'}` : scored;
    setAttributes(element, { title, 'data-best': !star.hidden });
  }
  return { element, show };
}
