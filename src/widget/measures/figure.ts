import { el } from '../ui/dom';

/** A name and a number in the strip. */
export function figure(name: string, value: string, title: string): HTMLElement {
  const label = el('span', { class: 'mantis-quiet' }, `${name} `);
  return el('span', { 'data-metric': name, title }, label, value);
}
