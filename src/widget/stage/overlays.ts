/** What is written over a pane: which image it shows, why it is empty, or how to fill it. */

import { pickFile } from '../files/intake';
import type { Host, Side, State } from '../host';
import type { Drawing } from '../pictures/drawing';
import { button, type Notify } from '../ui/controls';
import { el, setChildren } from '../ui/dom';
import { icon } from '../ui/icons';
import { sideOf, type PaneSpec } from './pane-list';
import type { ViewingState } from './viewing';

function invitationFor(host: Host, side: Side, notify: Notify): HTMLElement {
  const label = `Choose ${side.toUpperCase()}…`;
  return el(
    'div',
    { class: 'mantis-invitation', hidden: true },
    icon('folder'),
    el('span', {}, `Drop or paste the ${side === 'a' ? 'reference' : 'test image'}`),
    button({ label }, () => pickFile(host, side, notify)),
  );
}

function absenceOf(host: Host, spec: PaneSpec, { problem, tiles }: Drawing): string {
  const { shows, candidate } = spec;
  const { a, b } = host.state.images;
  const side = sideOf(spec);
  if (side) return host.state.absences?.[side] ?? '';
  const failure = candidate && (candidate.absence ?? tiles?.get(candidate.name)?.failure);
  if (failure) return failure;
  if (problem?.kind === 'absence' && host.state.mode === 'panes')
    return 'The output needs both images.';
  if (problem?.kind === 'shader' && candidate && shows[0] === 'b') return '';
  if (problem) return problem.kind === 'shader' ? 'The shader has an error.' : problem.message;
  return shows.length > 1 && !a && !b && host.can('load') ? 'Drop or paste two images here.' : '';
}

function taggedSides({ mode }: State, { isPeeking, flicker }: ViewingState): readonly Side[] {
  if (isPeeking) return ['a'];
  return mode === 'wipe' ? ['a', 'b'] : mode === 'flicker' ? [flicker.side] : [];
}

/**
 * `first` is the pane's first spec. The pane may show other pictures later, but not another side.
 */
export function createOverlay(host: Host, first: PaneSpec, notify: Notify) {
  const side = sideOf(first);
  const invitation = side && host.can('load') ? invitationFor(host, side, notify) : null;
  const absence = el('div', { class: 'mantis-absence', hidden: true });
  const tags = { a: el('span', { hidden: true }, 'A'), b: el('span', { hidden: true }, 'B') };
  const letters = el('div', { class: 'mantis-tags' }, tags.a, tags.b);
  const element = el('div', {}, invitation, absence, side !== 'a' && letters);

  function show(spec: PaneSpec, isEmpty: boolean, drawing: Drawing, viewing: ViewingState) {
    if (side && invitation)
      invitation.hidden = Boolean(host.state.images[side] ?? host.state.absences?.[side]);
    const reason = absenceOf(host, spec, drawing);
    if (reason !== absence.textContent) setChildren(absence, el('span', {}, reason));
    const isHalfEmpty = spec.shows.length > 1 && drawing.problem?.kind === 'absence';
    absence.hidden = !(isEmpty || isHalfEmpty) || !absence.textContent;
    const tagged = isEmpty ? [] : taggedSides(host.state, viewing);
    tags.a.hidden = !tagged.includes('a');
    tags.b.hidden = !tagged.includes('b');
  }
  return { element, show };
}

export type Overlay = ReturnType<typeof createOverlay>;
