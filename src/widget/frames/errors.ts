/** The error of each frame, as far as the host has measured it. */

import type { FrameError } from '../frame-host';
import type { Host } from '../host';

const ASK_AFTER_MS = 400;
const ASK_FOR_CHANGES_AFTER_MS = 1000;

export class FrameErrors {
  /** The names of the candidates, or of B if there are none. */
  names: readonly string[] = [];
  /** For each frame that is measured, an error for each name. */
  byFrame = new Map<number, readonly FrameError[]>();
  isDone = false;
  private edition = -1;
  private count = 0;
  private isAsking = false;
  private isWanted = false;
  private isVisible = false;
  private timer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly onNews: () => void,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.setVisible(false));
  }

  /** The index of B's line in the plot. */
  get selected(): number {
    return Math.max(0, this.names.indexOf(this.host.state.selected ?? ''));
  }

  /** B's worst frame so far. */
  get worst(): number | null {
    let [worst, largest]: [number | null, number] = [null, -1];
    for (const [frame, errors] of this.byFrame) {
      const error = errors[this.selected] ?? -1;
      const size = error === 'inf' ? Infinity : error;
      if (size > largest) [worst, largest] = [frame, size];
    }
    return worst;
  }

  /** The kernel stops measuring for a view that stops asking. */
  setVisible(isVisible: boolean): void {
    this.isVisible = isVisible;
    if (!isVisible) this.timer = void clearTimeout(this.timer);
  }

  /** Asks again soon, since the sequences may have changed. */
  refresh(delay = this.edition < 0 ? 0 : ASK_AFTER_MS): void {
    this.isWanted = true;
    if (!this.isVisible || this.isAsking) return;
    this.timer ??= window.setTimeout(() => void this.ask(), delay);
  }

  private async ask(): Promise<void> {
    const { edition, count, signal } = this;
    [this.timer, this.isAsking, this.isWanted] = [undefined, true, false];
    // Another notice already says when the kernel cannot be reached.
    const reply = await this.host
      .call('frameErrors', { edition, count }, { signal })
      .catch(() => null);
    this.isAsking = false;
    if (!reply) return;
    const news = reply.result;
    const isNew = news.edition !== edition;
    if (isNew) [this.byFrame, this.count] = [new Map(), 0];
    for (const [frame, errors] of news.entries) this.byFrame.set(frame, errors);
    const hasNews = isNew || news.entries.length > 0 || news.isDone !== this.isDone;
    [this.edition, this.names, this.isDone] = [news.edition, news.names, news.isDone];
    this.count += news.entries.length;
    if (hasNews) this.onNews();
    if (this.isWanted || !news.isDone) this.refresh();
    else if (news.mayChange) this.refresh(ASK_FOR_CHANGES_AFTER_MS);
  }
}
