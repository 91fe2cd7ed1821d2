/** What is written in a grid: a line under each tile, and the choice of images or diffs. */

import type { Host } from '../host';
import { createScoreLabel } from '../measures/score-label';
import type { Standings } from '../measures/scores';
import { button, setPressed } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import { badge, nameOf, ROLES } from './captions';
import type { PaneSpec } from './pane-list';
import type { Viewing } from './viewing';

/** The caption under a tile. A candidate's caption is a button that selects the candidate. */
export function createTileCaption(host: Host, first: PaneSpec) {
  const name = first.candidate?.name;
  const element = el(name === undefined ? 'div' : 'button', { class: 'mantis-tile-caption' });
  const score = createScoreLabel();
  if (name !== undefined) {
    element.classList.add('mantis-button');
    element.addEventListener('click', () => host.set({ selected: name }));
  }

  let shown = '';
  function show({ candidate }: PaneSpec, standings: Standings): void {
    const { candidates, selected } = host.state;
    const images = candidate?.images ?? host.state.images;
    const isReference = first.name === 'a';
    const image = isReference ? images.a : images.b;
    const number = candidates.findIndex((one) => one.name === name) + 1;
    const parts = [
      badge(candidate ? String(number) : isReference ? 'A' : 'B'),
      nameOf(name ?? image?.name ?? ROLES[isReference ? 'a' : 'b']),
    ];
    const hasScore = !isReference && candidates.length > 0;
    const key = JSON.stringify([parts.map((part) => part.textContent), hasScore]);
    if (key !== shown) setChildren(element, ...parts, hasScore && score.element);
    shown = key;
    score.show(images, standings, host.state);
    setAttributes(element, { 'aria-pressed': candidate && String(name === selected) });
  }
  return { element, show };
}

export type TileCaption = ReturnType<typeof createTileCaption>;

export function createGridChoice(viewing: Viewing) {
  const choice = (gridShows: 'b' | 'output', label: string, title: string) =>
    button({ label, title }, () => viewing.set({ gridShows }));
  const images = choice('b', 'Images', 'Show each candidate (G)');
  const diffs = choice('output', 'Diffs', "Show the shader's output for each candidate (G)");
  const look = { class: 'mantis-group', role: 'group', 'aria-label': 'The grid shows' };
  const metric = el('div', { class: 'mantis-clipped mantis-quiet' });
  const element = el(
    'div',
    { class: 'mantis-grid-choice' },
    el('div', look, images, diffs),
    metric,
  );
  function show(standings: Standings): void {
    if (standings.metric) metric.textContent = `Scores: ${standings.metric.title}`;
    setPressed(images, viewing.state.gridShows === 'b');
    setPressed(diffs, viewing.state.gridShows === 'output');
  }
  return { element, show };
}
