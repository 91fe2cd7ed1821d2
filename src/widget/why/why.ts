/** "Why?": the sentences that explain the difference, and the pictures with B corrected. */

import type { ImagePair } from '../../plan/job';
import { coalesce } from '../coalesce';
import type { Explanation } from '../explanation';
import type { Host } from '../host';
import { reasonOf } from '../reason';
import { button, setPressed, type Notify } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import type { ShownHost } from './shown-host';
import './why.css';

/** The images must stay the same for this long, so that playback does not ask about every frame. */
const STEADY_MS = 250;
const WHY = {
  label: 'Why?',
  title: 'Look for a simple mistake, such as a flip, a shift or a gain',
};
const UNDO = { label: 'Show corrected B', title: 'Draw the pictures with a corrected B' };
const MARK = 'Corrected B. The metrics and captures still use the real B.';

export class Why {
  readonly button = button(WHY, () => this.setOpen(Boolean(this.panel.hidden)));
  private readonly sentences = el('span', { role: 'status' });
  private readonly undo = button(UNDO, () => void this.toggleUndone());
  readonly panel = el(
    'div',
    { class: 'mantis-notice mantis-why', hidden: true },
    this.sentences,
    this.undo,
  );
  /** It is drawn over the pictures, so that every screenshot of them includes it. */
  readonly mark = el(
    'div',
    { class: 'mantis-corrected', role: 'status', hidden: true },
    el('span', {}, MARK),
  );
  private readonly request = coalesce(() => this.ask());
  private corrected: ImagePair | null = null;
  private timer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly shown: ShownHost,
    private readonly notify: Notify,
    private readonly signal: AbortSignal,
  ) {
    this.button.classList.add('mantis-why-button');
    shown.onChange(() => this.showState(), signal);
    host.onChange((changed) => changed.has('images') && this.refresh(STEADY_MS), signal);
    signal.addEventListener('abort', () => {
      clearTimeout(this.timer);
      if (!this.panel.hidden) shown.correct(null);
    });
    this.showState();
  }

  private setOpen(isOpen: boolean): void {
    this.panel.hidden = !isOpen;
    this.shown.correct(null);
    this.refresh(0);
  }

  private refresh(delay: number): void {
    clearTimeout(this.timer);
    const { a, b } = this.host.state.images;
    if (!a || !b) return this.show({ sentences: ['This needs both images.'], corrected: null });
    this.show(null);
    if (!this.panel.hidden) this.timer = window.setTimeout(() => void this.request(), delay);
  }

  private async ask(): Promise<void> {
    const { host, signal } = this;
    const { images } = host.state;
    if (!images.a || !images.b) return;
    const explanation = await host.call('explain', { images }, { signal }).then(
      ({ result }) => result,
      (error: unknown) => ({ sentences: [`No explanation. ${reasonOf(error)}`], corrected: null }),
    );
    if (JSON.stringify(images) === JSON.stringify(host.state.images)) this.show(explanation);
  }

  private async toggleUndone(): Promise<void> {
    const { host, shown, signal, corrected: images } = this;
    if (shown.isCorrected || !images?.b) return shown.correct(null);
    try {
      const { bytes } = await host.call('correctedPixels', { id: images.b.id }, { signal });
      if (images === this.corrected) shown.correct({ images, bytes });
    } catch (error) {
      if (!signal.aborted) this.notify(reasonOf(error), 'error');
    }
  }

  /** `explanation` is null while the kernel is still working on it. */
  private show(explanation: Explanation | null): void {
    this.corrected = explanation?.corrected ?? null;
    setAttributes(this.panel, { 'aria-busy': String(!explanation) });
    setChildren(this.sentences, explanation?.sentences.join('\n') ?? 'Looking for a cause…');
    this.showState();
  }

  private showState(): void {
    const { a, b } = this.host.state.images;
    this.button.hidden = (!a || !b) && Boolean(this.panel.hidden);
    this.undo.hidden = !this.corrected;
    this.mark.hidden = !this.shown.isCorrected;
    setPressed(this.button, !this.panel.hidden);
    setPressed(this.undo, this.shown.isCorrected);
  }
}
