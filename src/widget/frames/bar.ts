/** The frame bar: step, scrub, play, and the plot of each frame's error. */

import type { Host } from '../host';
import { formatMeasure } from '../measures/numbers';
import { reasonOf } from '../reason';
import { createRecordPanel } from '../time/record-panel';
import type { Timeline } from '../time/timeline';
import { button, type Notify } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import { playButton } from '../ui/play-button';
import { FrameErrors } from './errors';
import { colorOf, createPlot } from './plot';
import { RATES, Stepper } from './stepper';
import './frames.css';

export class FrameBar {
  readonly element = el('div', {
    class: 'mantis-bar mantis-frames',
    role: 'group',
    'aria-label': 'Frames',
    hidden: true,
  });
  readonly stepper: Stepper;
  private readonly errors: FrameErrors;
  private readonly plot: ReturnType<typeof createPlot>;
  private readonly play = playButton({ play: 'Play the frames', pause: 'Pause the frames' }, () =>
    this.stepper.setPlaying(!this.stepper.isPlaying),
  );
  private readonly scrubber = el('input', { type: 'range', min: 0, 'aria-label': 'Frame' });
  private readonly place = el('span', { class: 'mantis-frame-place' });
  private readonly name = el('span', { class: 'mantis-frame-name' });
  private readonly legend = el('div', { class: 'mantis-frame-legend' });

  constructor(
    private readonly host: Host,
    private readonly timeline: Timeline,
    private readonly notify: Notify,
    private readonly signal: AbortSignal,
  ) {
    const failed = (error: unknown) => notify(reasonOf(error), 'error');
    this.stepper = new Stepper(host, { moved: () => this.showPosition(), failed }, signal);
    this.errors = new FrameErrors(host, () => this.showErrors(), signal);
    this.plot = createPlot(this.errors);
    this.scrubber.addEventListener('input', () => this.stepper.goTo(this.scrubber.valueAsNumber));
    host.onChange((changed) => {
      if (changed.has('frames')) this.showFrames();
      else if (changed.has('selected')) this.showErrors();
      else if (changed.has('frame')) this.showPosition();
      if (changed.has('candidates') && this.stepper.count > 0) this.errors.refresh();
    }, signal);
    this.showFrames();
  }

  setVisible(isVisible: boolean): void {
    this.errors.setVisible(isVisible);
    if (!isVisible) this.stepper.setPlaying(false);
  }

  get isPlaying(): boolean {
    return this.stepper.isPlaying;
  }

  presented(): void {
    this.stepper.presented();
  }

  /** Asks for the neighbouring frames and the plot. Call it once the picture is on the screen. */
  fetchMore(): void {
    if (this.stepper.count === 0) return;
    this.host.fetchAhead?.();
    this.errors.refresh();
  }

  goToWorst(): void {
    const { worst, isDone, byFrame } = this.errors;
    if (worst !== null) this.stepper.goTo(worst);
    if (isDone || this.stepper.count === 0) return;
    const measured = `${byFrame.size} of ${this.stepper.count} frames are measured`;
    this.notify(`Only ${measured} so far, so a worse one may follow.`, 'info');
  }

  private build(): void {
    const { stepper, host, timeline, signal } = this;
    const options = RATES.map((fps) =>
      el('option', { value: fps, selected: fps === stepper.rate }, `${fps} fps`),
    );
    const rate = el('select', { 'aria-label': 'Playing rate' }, ...options);
    rate.addEventListener('change', () => (stepper.rate = Number(rate.value)));
    const recording = createRecordPanel(host, timeline, () => recording.refresh(), signal, {
      pause: () => stepper.setPlaying(false),
    });
    recording.refresh();
    const step = (label: string, direction: number) =>
      button({ label, icon: direction < 0 ? 'stepBack' : 'stepForward' }, () =>
        stepper.step(direction),
      );
    const worst = { label: 'Worst frame', icon: 'target', title: 'Worst frame (Shift+W)' } as const;
    this.element.append(
      el(
        'div',
        { class: 'mantis-group' },
        this.play.element,
        step('Step back', -1),
        step('Step forward', 1),
      ),
      el('div', { class: 'mantis-frame-track' }, this.plot.element, this.scrubber),
      el(
        'div',
        { class: 'mantis-group' },
        button(worst, () => this.goToWorst()),
        rate,
        recording.opener,
      ),
      el('div', { class: 'mantis-frame-facts' }, this.place, this.name, this.legend),
      recording.element,
    );
  }

  private showFrames(): void {
    const { count } = this.stepper;
    if (count > 0 && !this.element.firstChild) this.build();
    this.element.hidden = count === 0;
    this.scrubber.max = String(Math.max(0, count - 1));
    this.showErrors();
    if (count > 0) this.errors.refresh();
  }

  private showErrors(): void {
    this.plot.draw(this.stepper.count);
    setAttributes(this.element, { 'aria-busy': String(!this.errors.isDone) });
    this.showPosition();
  }

  private showPosition(): void {
    const { count, position, isPlaying } = this.stepper;
    // The text describes the frame that is shown. The slider may already be at another frame.
    const { frame = 0, frames = [] } = this.host.state;
    this.play.show(isPlaying);
    this.scrubber.valueAsNumber = position;
    setAttributes(this.scrubber, { 'aria-valuetext': frames[position] });
    this.place.textContent = `${frame + 1} / ${count}`;
    // A frame with no name of its own is named by its index, which counts from 0.
    const name = frames[frame] === String(frame) ? `index ${frame}` : (frames[frame] ?? '');
    this.name.textContent = this.name.title = name;
    const { names, byFrame, selected } = this.errors;
    const entries = names.map((name, line) => {
      const error = byFrame.get(frame)?.[line];
      const value = error === undefined ? '…' : error === null ? 'none' : formatMeasure(error, 3);
      const swatch = el('i', { style: `background: ${colorOf(line)}` });
      const label = names.length > 1 && el('span', {}, name);
      return el('span', { 'data-selected': line === selected }, swatch, label, value);
    });
    setChildren(this.legend, entries.length > 0 && el('span', {}, 'RMSE'), ...entries);
  }
}
