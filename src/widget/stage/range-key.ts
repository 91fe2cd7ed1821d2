/** The key to the range that all images share, while `display` shows them as data. */

import { imageLook } from '../../plan/display/look';
import { rangeLegend } from '../../plan/display/ranges';
import type { Host } from '../host';
import { el, setChildren } from '../ui/dom';
import { createLegend } from './legend';
import type { Viewing } from './viewing';

export function createRangeKey(host: Host, viewing: Viewing) {
  const element = el('div', { class: 'mantis-range-key', hidden: true });
  let shown = '';

  function show(): void {
    const { state } = host;
    const { range } = imageLook(state, state.images, state.valueRange);
    const legend = range && viewing.state.channels !== 'a' && rangeLegend(range, state.exposure);
    const key = JSON.stringify(legend);
    if (key === shown) return;
    shown = key;
    element.hidden = !legend;
    setChildren(element, legend ? createLegend(legend).element : null);
  }
  show();
  return { element, show };
}
