/** The strip's extra figures: the mean error on screen, and the metrics that the user added. */

import { errorJob, summaryOf } from '../../plan/display/errors';
import type { RenderSettings } from '../../plan/job';
import { legendOf } from '../../shader/legend';
import { readProgram } from '../../shader/program';
import { coalesce } from '../coalesce';
import { regionRectangle, type Host } from '../host';
import { reasonOf } from '../reason';
import type { MetricDescription, Score, Statistics } from '../statistics';
import { el, setChildren } from '../ui/dom';
import type { ErrorMaps } from './error-maps';
import { figure } from './figure';
import { formatNumber, formatScore } from './numbers';

/** These may be slow, so they wait until nothing has changed for this long. */
const REST_MS = 150;
const MEAN = 'Mean Δ';

interface Wanted {
  /** It changes whenever the figure's value may change. */
  key: string;
  title: string;
  measure(): Promise<HTMLElement>;
}

export class AddedFigures {
  readonly element = el('span', { class: 'mantis-added' });
  private readonly request = coalesce(() => this.measure());
  private readonly results = new Map<string, HTMLElement>();
  private wanted: readonly Wanted[] = [];
  private changedAt = 0;

  constructor(
    private readonly host: Host,
    private readonly errors: ErrorMaps,
    private readonly onShown: () => void,
    private readonly signal: AbortSignal,
  ) {}

  get isBusy(): boolean {
    return this.wanted.some(({ key }) => !this.results.has(key));
  }

  /** `drawn` holds the settings of the output on screen. Identical images get no extra figures. */
  refresh(drawn: RenderSettings | null, statistics: Statistics | null): void {
    const wanted =
      statistics && !statistics.identical ? this.wantedFor(drawn, statistics.scores) : [];
    const keys = (list: readonly Wanted[]) => String(list.map(({ key }) => key));
    if (keys(wanted) === keys(this.wanted)) return;
    this.wanted = wanted;
    this.changedAt = performance.now();
    for (const key of this.results.keys()) {
      if (!wanted.some((one) => one.key === key)) this.results.delete(key);
    }
    this.show();
    void this.request();
  }

  private wantedFor(drawn: RenderSettings | null, inStrip: readonly Score[]): Wanted[] {
    const summary = drawn && summaryOf(drawn);
    const onScreen = summary?.kind === 'metric' ? summary : null;
    const { shownMetrics = [] } = this.host.state;
    const metrics = shownMetrics
      .filter(
        ({ name }) => name !== onScreen?.name && !inStrip.some((score) => score.name === name),
      )
      .map((metric) => this.metricFigure(metric, null));
    if (onScreen) {
      const { name, ppd } = onScreen;
      const figure = this.metricFigure({ name, title: name.toUpperCase() }, ppd);
      // A page holds only the metrics that it was written with.
      const [mean] = drawn && !this.host.can('showMetric') ? this.meanFigure(drawn) : [];
      metrics.unshift(
        mean ? { ...figure, measure: () => figure.measure().catch(mean.measure) } : figure,
      );
    }
    return drawn && summary?.kind === 'mean' ? [...this.meanFigure(drawn), ...metrics] : metrics;
  }

  private metricFigure(
    metric: Pick<MetricDescription, 'name' | 'title'>,
    ppd: number | null,
  ): Wanted {
    const { host, signal } = this;
    const args = { name: metric.name, ppd, region: regionRectangle(host.state.region) };
    const measure = async () => {
      const { result } = await host.call('metricScore', args, { signal });
      return figure(result.title, formatScore(result), result.description);
    };
    return { title: metric.title, key: JSON.stringify([args, metric, host.state.images]), measure };
  }

  private meanFigure(drawn: RenderSettings): Wanted[] {
    const { state } = this.host;
    const planned = errorJob(state.images, drawn);
    if (!planned || (state.playing && readProgram(drawn.shader).readsTime)) return [];
    const region = regionRectangle(state.region);
    const subject = legendOf(drawn.shader, 1)?.label || "the output's red, green and blue";
    const description = `The mean over all pixels of ${subject}, at a scale of 1`;
    const measure = async () =>
      figure(MEAN, formatNumber((await this.errors.get(planned)).mean(region), 4), description);
    return [{ key: JSON.stringify([planned, region]), title: MEAN, measure }];
  }

  private async measure(): Promise<void> {
    while (this.isBusy && !this.signal.aborted) {
      const rest = this.changedAt + REST_MS - performance.now();
      const next = this.wanted.find(({ key }) => !this.results.has(key));
      if (rest > 0 || !next) {
        await new Promise((resume) => setTimeout(resume, rest));
        continue;
      }
      const result = await next
        .measure()
        .catch((error: unknown) =>
          el(
            'span',
            { class: 'mantis-flag mantis-wrapped' },
            `No ${next.title}. ${reasonOf(error)}`,
          ),
        );
      if (this.wanted.some(({ key }) => key === next.key)) this.results.set(next.key, result);
      this.show();
    }
  }

  private show(): void {
    const shown = ({ key, title }: Wanted) =>
      this.results.get(key) ?? figure(title, '…', 'It is being measured');
    setChildren(this.element, ...this.wanted.map(shown));
    this.onShown();
  }
}
