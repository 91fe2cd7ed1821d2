/** The menu that adds metrics to the strip. */

import { reasonOf } from '../reason';
import type { MetricDescription } from '../statistics';
import { button, checkbox } from '../ui/controls';
import { el, setChildren } from '../ui/dom';
import { popover } from '../ui/popover';
import type { Parts } from './parts';

export function createMetricMenu({ host, notices, signal }: Parts): HTMLElement[] {
  if (!host.can('showMetric')) return [];
  const opener = button({ label: 'Add a metric', icon: 'plus' }, () => void open());
  const panel = popover(opener);
  panel.classList.add('mantis-metric-menu');
  const refuse = (error: unknown) => notices.notify(reasonOf(error), 'error');
  let boxes = new Map<string, ReturnType<typeof checkbox>>();
  /** The user's choices that the state does not show yet. An earlier update must not undo them. */
  const awaited = new Map<string, boolean>();

  function boxFor({ name, title, description }: MetricDescription) {
    const box = checkbox(title, (isShown) => {
      awaited.set(name, isShown);
      host.call('showMetric', { name, isShown }, { signal }).catch((error: unknown) => {
        refuse(error);
        awaited.delete(name);
        tick();
      });
    });
    box.element.title = description;
    return box;
  }

  function tick(): void {
    const { shownMetrics = [] } = host.state;
    for (const [name, { input }] of boxes) {
      const isShown = shownMetrics.some((metric) => metric.name === name);
      if (awaited.get(name) === isShown) awaited.delete(name);
      input.checked = awaited.get(name) ?? isShown;
    }
  }

  /** Asks for the choices each time, since Python may have added a metric. */
  async function open(): Promise<void> {
    if (panel.matches(':popover-open')) return;
    awaited.clear();
    tick();
    if (boxes.size === 0)
      setChildren(panel, el('p', { class: 'mantis-quiet' }, 'Asking the kernel…'));
    try {
      const { result } = await host.call('metricChoices', {}, { signal });
      if (String([...boxes.keys()]) === String(result.map(({ name }) => name))) return;
      boxes = new Map(result.map((metric) => [metric.name, boxFor(metric)]));
      setChildren(panel, ...Array.from(boxes.values(), ({ element }) => element));
      tick();
    } catch (error) {
      if (signal.aborted) return;
      panel.togglePopover(false);
      refuse(error);
    }
  }
  host.onChange((changed) => changed.has('shownMetrics') && tick(), signal);
  return [opener, panel];
}
