/** The kernel's warnings about the images. Each has a line until it is resolved or dismissed. */

import type { Host, PairWarning } from './host';
import { reasonOf } from './reason';
import { button, type Notify } from './ui/controls';
import { el, setChildren } from './ui/dom';

export function createWarnings(host: Host, notify: Notify, signal: AbortSignal): HTMLElement {
  const element = el('div', { role: 'status' });
  const dismissed = new Set<string>();

  function applyRange(): void {
    host.call('applyGuessedRange', {}).catch((error: unknown) => notify(reasonOf(error), 'error'));
  }

  function lineOf({ text, data_range }: PairWarning): HTMLElement {
    const remedy =
      data_range !== null &&
      host.can('applyGuessedRange') &&
      button({ label: `Read as ${data_range.join('..')}` }, applyRange);
    const dismiss = button({ label: 'Dismiss', icon: 'close' }, () => {
      dismissed.add(text);
      show();
    });
    const attributes = { class: 'mantis-notice mantis-warning', 'data-kind': 'warning' };
    return el('div', attributes, el('span', {}, text), remedy, dismiss);
  }

  function show(): void {
    const warnings = (host.state.warnings ?? []).filter(({ text }) => !dismissed.has(text));
    setChildren(element, ...warnings.map(lineOf));
  }

  host.onChange((changed) => changed.has('warnings') && show(), signal);
  show();
  return element;
}
