/** The live metrics: asks the kernel for them, and writes them in a strip. */

import type { RenderSettings } from '../../plan/job';
import { reasonOf } from '../reason';
import { coalesce } from '../coalesce';
import { regionRectangle, type Host, type State } from '../host';
import type { Statistics } from '../statistics';
import { button } from '../ui/controls';
import { el, setAttributes, setChildren, type Child } from '../ui/dom';
import { AddedFigures } from './added-figures';
import { Details } from './details';
import type { ErrorMaps } from './error-maps';
import { figure } from './figure';
import { mismatchFlags } from './mismatch';
import { formatCount, formatScore, formatShare } from './numbers';
import './measures.css';

/** If the images changed during a measurement, the next one waits this many times as long. */
const REST = 2;
const LONGEST_REST_MS = 2000;

function figuresOf(statistics: Statistics, added: HTMLElement): Child[] {
  const { scores, differing, pixels, nonfinite, identical } = statistics;
  const flag = (text: string, title: string) => el('span', { class: 'mantis-flag', title }, text);
  const marks = 'Samples that are NaN (shown magenta) or infinite (cyan), in either image';
  const warning = nonfinite > 0 && flag(`${formatCount(nonfinite)} non-finite`, marks);
  if (identical) return [el('span', { class: 'mantis-identical' }, 'Identical'), warning];
  const count = `${formatCount(differing)} of ${formatCount(pixels)} pixels differ`;
  const few = differing < 1000;
  return [
    ...scores.map((score) => figure(score.title, formatScore(score), score.description)),
    added,
    figure('Differing', few ? `${differing} px` : formatShare(differing, pixels), count),
    warning,
  ];
}

/** A key that changes whenever the statistics may change. */
const subjectOf = ({ images, region }: State) => JSON.stringify([images, region]);

export class Measures {
  readonly strip = el('div', { class: 'mantis-metrics', role: 'group', 'aria-label': 'Metrics' });
  readonly details: Details;
  private readonly added: AddedFigures;
  private readonly request = coalesce(() => this.measure());
  private statistics: Statistics | null = null;
  private subject: string | null = null;
  private restsUntil = 0;

  constructor(
    private readonly host: Host,
    errors: ErrorMaps,
    private readonly onMeasured: () => void,
    private readonly signal: AbortSignal,
  ) {
    this.details = new Details(host);
    this.added = new AddedFigures(host, errors, () => this.showBusy(), signal);
    this.showBusy();
    host.onChange(() => this.showBusy(), signal);
  }

  /** The statistics of the current images and region, or null if they are not known. */
  get present(): Statistics | null {
    return subjectOf(this.host.state) === this.subject ? this.statistics : null;
  }

  /** Updates the extra figures for the output on screen. `drawn` holds that output's settings. */
  follow(drawn: RenderSettings | null): void {
    this.added.refresh(drawn, this.present);
  }

  /** Measures the current images and region, unless that is already done. */
  async refresh(): Promise<Statistics | null> {
    await this.request();
    return this.statistics;
  }

  private async measure(): Promise<void> {
    const { host, signal } = this;
    if (subjectOf(host.state) === this.subject) return;
    // If a loop keeps replacing an image, measuring must not take most of the kernel's time.
    const rest = this.restsUntil - performance.now();
    if (rest > 0) await new Promise((resume) => setTimeout(resume, rest));
    const state = { ...host.state };
    const subject = subjectOf(state);
    const started = performance.now();
    let parts: Child[];
    try {
      this.statistics = await this.ask(state);
      parts = this.statistics ? figuresOf(this.statistics, this.added.element) : [];
    } catch (error) {
      if (signal.aborted) return;
      this.statistics = null;
      const text = `No metrics. ${host.status.kernel === 'gone' ? '' : reasonOf(error)}`;
      parts = [el('span', { class: 'mantis-quiet mantis-wrapped' }, text)];
    }
    const now = performance.now();
    const isOvertaken = JSON.stringify(host.state.images) !== JSON.stringify(state.images);
    this.restsUntil = isOvertaken ? now + Math.min(REST * (now - started), LONGEST_REST_MS) : 0;
    this.subject = subject;
    setChildren(
      this.strip,
      this.regionChip(state),
      ...mismatchFlags(state.images, state, 'strip'),
      ...parts,
    );
    this.details.show(this.statistics);
    this.onMeasured();
    this.showBusy();
  }

  private async ask({ images, region }: State): Promise<Statistics | null> {
    if (!images.a || !images.b) return null;
    const area = regionRectangle(region);
    return (await this.host.call('statistics', { region: area }, { signal: this.signal })).result;
  }

  private regionChip({ region }: State): Child {
    if (!region) return null;
    const [x, y, width, height] = region;
    const clear = button({ label: 'Clear the region', icon: 'close' }, () => {
      this.strip.closest('.mantis-view')?.querySelector<HTMLElement>('.mantis-stage')?.focus();
      this.host.set({ region: null });
    });
    return el('span', { class: 'mantis-chip' }, `${width} × ${height} at ${x}, ${y}`, clear);
  }

  private showBusy(): void {
    const isOutdated = subjectOf(this.host.state) !== this.subject;
    const isBusy = isOutdated || this.added.isBusy;
    setAttributes(this.strip, { 'aria-busy': String(isBusy), 'data-outdated': isOutdated });
  }
}
