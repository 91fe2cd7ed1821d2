/** A notice for when the images differ but the output looks black. It offers to fit the scale. */

import { decodeCurve, encodeCurve, SRGB, storedSpace, workingSpace } from '../../plan/color';
import { errorJob, fittingJob, outputGain, summaryOf } from '../../plan/display/errors';
import type { ColorSpace, RenderSettings, Vec2 } from '../../plan/job';
import { formatCount } from '../measures/numbers';
import type { Drawing } from '../pictures/drawing';
import type { Picture } from '../pictures/picture';
import type { Statistics } from '../statistics';
import { button } from '../ui/controls';
import { el } from '../ui/dom';
import { FIT_SCALE, fitScale } from './fit-scale';
import type { Parts } from './parts';

/** An output looks black if its brightest pixel is below this share of white, or of its colour map. */
const VISIBLE = 0.1;

const shownLevel = (value: number, space: ColorSpace, gain: number) =>
  encodeCurve(SRGB, gain * decodeCurve(space, value));

export class BlackNotice {
  private readonly text = el('span');
  private readonly fit = button(FIT_SCALE, () => this.act(() => void fitScale(this.parts)));
  private readonly dismiss = button({ label: 'Dismiss', icon: 'close' }, () =>
    this.act(() => (this.dismissedFor = JSON.stringify(this.parts.host.state.images))),
  );
  readonly element = el(
    'div',
    { class: 'mantis-looks-black', role: 'status' },
    this.text,
    this.fit,
    this.dismiss,
  );
  private dismissedFor = '';
  private worst: { key: string; value?: number } = { key: '' };

  constructor(
    private readonly parts: Parts,
    private readonly repaint: () => void,
  ) {
    this.fit.classList.add('mantis-primary', 'mantis-needs-shader');
  }

  /** Shows the notice over `area` if needed. Call it while painting, as it may read the output. */
  show({ pictures: { output }, settings }: Drawing, area: HTMLElement | undefined): void {
    const words = area && output && settings ? this.wordsFor(output, settings) : '';
    if (!words) this.element.remove();
    else if (this.element.parentElement !== area) area?.append(this.element);
    if (this.text.textContent !== words) this.text.textContent = words;
  }

  private act(action: () => unknown): void {
    this.parts.pictures.focus({ preventScroll: true });
    action();
    this.repaint();
  }

  private wordsFor(output: Picture, drawn: RenderSettings): string {
    const { images, region } = this.parts.host.state;
    const statistics = this.parts.measures.present;
    if (!statistics?.differing || region || this.dismissedFor === JSON.stringify(images)) return '';
    const brightest = this.brightest(output, drawn, statistics);
    if (brightest === null || !(brightest < VISIBLE)) return '';
    const { differing, max_abs } = statistics;
    const count = differing === 1 ? '1 pixel differs' : `${formatCount(differing)} pixels differ`;
    const isUnseen = brightest === 0 && drawn.scale > 0;
    this.fit.hidden = isUnseen || !fittingJob(images, drawn);
    if (!isUnseen) return `${count}, too faintly to see.`;
    return `${count}${max_abs ? '' : ' in alpha'}, which this shader does not show.`;
  }

  /** The brightest level shown, where white is 1. Null if it is unknown or clearly not black. */
  private brightest(output: Picture, drawn: RenderSettings, { max_abs, worst }: Statistics) {
    const { errors, host } = this.parts;
    const { images, exposure } = host.state;
    const planned = errorJob(images, drawn);
    if (!planned || !worst) return null;
    const gain = outputGain(drawn.shader, exposure);
    // An error map costs a render, so request one only if the strip's mean does not, and if the
    // worst pixel may be too dark to see.
    const isLarge = typeof max_abs !== 'number' || max_abs * drawn.scale * gain >= VISIBLE;
    const isWanted =
      summaryOf(drawn)?.kind !== 'mean' &&
      !isLarge &&
      (planned.mapping ||
        shownLevel(this.valueAt(output, worst), storedSpace(images.a), gain) < VISIBLE);
    const map = isWanted ? errors.peek(planned) : errors.known(planned);
    if (!map) return null;
    const largest = map.largest * drawn.scale;
    return planned.mapping
      ? largest
      : shownLevel(largest, workingSpace(images.a, drawn.linear), gain);
  }

  /** The output's largest channel at a pixel of A, where white is 1. NaN until it has been read. */
  private valueAt(output: Picture, [column, row]: Vec2): number {
    const a = this.parts.host.state.images.a ?? output;
    const x = Math.floor(((column + 0.5) * output.width) / a.width);
    const y = Math.floor(((row + 0.5) * output.height) / a.height);
    const key = JSON.stringify([output.key, x, y]);
    if (key === this.worst.key) return this.worst.value ?? NaN;
    const worst: typeof this.worst = (this.worst = { key });
    output.read({ x, y, width: 1, height: 1 }).then(
      ({ values, peak }) => {
        worst.value = Math.max(...values.slice(0, 3)) / (peak ?? 1);
        this.repaint();
      },
      // The draw loop reports a GPU that has failed.
      () => null,
    );
    return NaN;
  }
}
