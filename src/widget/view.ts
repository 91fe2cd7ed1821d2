/** The view: a function of an element and a Host. */

import type { Host } from './host';
import { el } from './ui/dom';
import './ui/base.css';

export function mountView(element: HTMLElement, host: Host, signal: AbortSignal): void {
  const root = el('div', { class: 'mantis-view' }, host.state.preset ?? '');
  element.append(root);
  signal.addEventListener('abort', () => root.remove());
}
