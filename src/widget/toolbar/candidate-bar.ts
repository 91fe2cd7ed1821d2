/** A row of the candidates and their scores. Pressing a candidate makes it B. */

import { createScoreLabel } from '../measures/score-label';
import { nameOf } from '../stage/captions';
import { setPressed } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import type { Parts } from './parts';

function createChoice({ host }: Parts, name: string, index: number) {
  const score = createScoreLabel();
  const number = el('span', { class: 'mantis-badge', 'aria-hidden': 'true' }, String(index + 1));
  const look = { type: 'button', class: 'mantis-button' };
  const element = el('button', look, number, nameOf(name), score.element);
  element.addEventListener('click', () => host.set({ selected: name }));
  return { element, score };
}

export function createCandidateBar(parts: Parts): HTMLElement {
  const { host, scores, signal } = parts;
  const metric = el('span', { class: 'mantis-quiet mantis-ranking' });
  const bar = el('div', { class: 'mantis-candidates', role: 'group', 'aria-label': 'Candidates' });
  let choices: ReturnType<typeof createChoice>[] = [];
  let listed = '';

  function show(): void {
    const { candidates, selected } = host.state;
    const names = candidates.map(({ name }) => name);
    // Rebuild only if the names change, so that a button keeps the focus when its image changes.
    if (JSON.stringify(names) !== listed) {
      listed = JSON.stringify(names);
      choices = names.map((name, index) => createChoice(parts, name, index));
      setChildren(bar, ...choices.map(({ element }) => element), metric);
    }
    const standings = scores.standings();
    candidates.forEach(({ name, images }, index) => {
      const choice = choices[index];
      choice?.score.show(images, standings, host.state);
      if (choice) setPressed(choice.element, name === selected);
    });
    metric.textContent = standings.metric?.title ?? metric.textContent;
    setAttributes(bar, {
      hidden: names.length === 0 || host.state.mode === 'grid',
      'aria-busy': String(!standings.isComplete),
    });
  }
  host.onChange(show, signal);
  scores.onChange(show);
  show();
  return bar;
}
