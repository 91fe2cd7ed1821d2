/** The tables beside the histogram. */

import type { Statistics } from '../statistics';
import { el, type Child } from '../ui/dom';
import { CHANNEL_HEADINGS, formatCount, formatMeasure, formatShare } from './numbers';

const row = (heading: string, ...cells: string[]) =>
  el('tr', {}, el('th', { scope: 'row' }, heading), ...cells.map((cell) => el('td', {}, cell)));

function countsTable({ histogram, differing, pixels, worst, alpha_max_abs }: Statistics) {
  const counted = (heading: string, count: number) =>
    row(heading, `${formatCount(count)} (${formatShare(count, pixels)})`);
  const body = el(
    'tbody',
    {},
    row('Pixels', formatCount(pixels)),
    counted('Equal', histogram.zero),
    counted('Differing', differing),
    histogram.nonfinite > 0 && counted('Non-finite error', histogram.nonfinite),
    row('Largest alpha error', formatMeasure(alpha_max_abs)),
    worst && row('Worst pixel', `x ${worst[0]}, y ${worst[1]}`),
  );
  return el('table', { 'aria-label': 'Pixel counts' }, body);
}

function channelsTable(channels: NonNullable<Statistics['channels']>) {
  const heads = CHANNEL_HEADINGS.map((letter) => el('th', { scope: 'col' }, letter));
  const rows = (['mean', 'min', 'max'] as const).flatMap((figure) =>
    (['a', 'b'] as const).map((side) =>
      row(
        `${side.toUpperCase()} ${figure}`,
        ...channels[side][figure].map((x) => formatMeasure(x)),
      ),
    ),
  );
  const head = el('thead', {}, el('tr', {}, el('td'), ...heads));
  return el('table', { 'aria-label': 'Channels of the region' }, head, el('tbody', {}, ...rows));
}

export const hint = (text: string) => el('div', { class: 'mantis-hint' }, text);

export function tablesOf(statistics: Statistics): Child[] {
  const { channels } = statistics;
  return [
    countsTable(statistics),
    channels ? channelsTable(channels) : hint('Shift+drag over a picture to measure a region.'),
  ];
}
