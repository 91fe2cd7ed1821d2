/** The key to a colour map, or to a range of values. */

import type { Legend } from '../../shader/legend';
import { formatNumber } from '../measures/numbers';
import { el } from '../ui/dom';
import type { Reading } from './output-reader';

export function createLegend({ label, min, max, colors, digits = 3 }: Legend) {
  const tick = el('span', { class: 'mantis-tick', hidden: true });
  const ramp = el('span', { class: 'mantis-ramp' }, tick);
  ramp.style.background = `linear-gradient(to right, ${colors.join()})`;
  const end = (value: number) => el('span', {}, formatNumber(value, digits));
  const name = el('span', { class: 'mantis-clipped mantis-quiet', title: label }, label);
  const element = el('span', { class: 'mantis-legend' }, end(min), ramp, end(max), name);
  const reading = el('span', { class: 'mantis-reading', hidden: true });

  function point(at: Reading | null): void {
    tick.hidden = reading.hidden = !at;
    if (!at) return;
    tick.hidden = Number.isNaN(at.place);
    tick.style.left = `${100 * at.place}%`;
    reading.textContent = formatNumber(at.value, 4);
  }
  return { element, reading, point };
}
