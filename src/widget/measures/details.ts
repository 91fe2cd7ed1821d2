/** The statistics in the folding panel: a histogram with two tabs, and the tables beside it. */

import { automaticDisplay } from '../../plan/display/ranges';
import { coalesce } from '../coalesce';
import { regionRectangle, type Host } from '../host';
import { reasonOf } from '../reason';
import type { Statistics } from '../statistics';
import { el, setAttributes, setChildren, type Child } from '../ui/dom';
import { createTabs } from '../ui/tabs';
import { drawHistogram, drawValueHistogram } from './histogram';
import { hint, tablesOf } from './tables';
import { countValues } from './value-counts';

/** The values are counted in the browser, so that this works without a kernel. */
async function valueHistogram(host: Host): Promise<Child> {
  const { images, region, valueRange } = host.state;
  const present = [images.a, images.b].filter((image) => image !== null);
  const counted = await Promise.all(
    present.map(async (image) => ({ ...image, bytes: await host.pixels(image.id) })),
  );
  const isColor = present[0] && valueRange && automaticDisplay(present[0], valueRange) === 'color';
  const counts = countValues(counted, regionRectangle(region), Boolean(isColor));
  const sides = (images.a ? 'A' : '') + (images.b ? 'B' : '');
  return counts ? drawValueHistogram(counts, sides) : hint('No finite value to plot.');
}

function errorHistogram(statistics: Statistics | null): Child {
  if (!statistics) return hint('Statistics need both images.');
  const { histogram } = statistics;
  return histogram.counts.length > 0 ? drawHistogram(histogram) : hint('No finite error to plot.');
}

export class Details {
  private readonly plot = el('div', {
    class: 'mantis-plot',
    role: 'tabpanel',
    'aria-label': 'Histogram',
  });
  private readonly tabs = createTabs(
    'What the histogram counts',
    ['Errors', 'Values'],
    () => void this.refresh(),
  );
  private readonly tables = el('div', { class: 'mantis-tables' });
  readonly element = el(
    'div',
    { class: 'mantis-details', hidden: true },
    this.tabs.element,
    this.plot,
    this.tables,
  );
  private readonly refresh = coalesce(() => this.draw());
  private statistics: Statistics | null = null;

  constructor(private readonly host: Host) {}

  setOpen(isOpen: boolean): void {
    this.element.hidden = !isOpen;
    void this.refresh();
  }

  show(statistics: Statistics | null): void {
    this.statistics = statistics;
    void this.refresh();
  }

  private async draw(): Promise<void> {
    const { statistics, plot } = this;
    if (this.element.hidden) return;
    setChildren(this.tables, ...(statistics ? tablesOf(statistics) : []));
    if (this.tabs.chosen() === 'Errors') return setChildren(plot, errorHistogram(statistics));
    setAttributes(plot, { 'aria-busy': 'true' });
    const refusal = (error: unknown) => hint(`The values could not be counted. ${reasonOf(error)}`);
    setChildren(plot, await valueHistogram(this.host).catch(refusal));
    setAttributes(plot, { 'aria-busy': null });
  }
}
