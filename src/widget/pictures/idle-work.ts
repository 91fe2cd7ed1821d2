/** Runs work only while the view has nothing else to do. */

const IDLE_AFTER_MS = 150;

export class IdleWork {
  private timer: number | undefined;
  private stop = new AbortController();

  /** `work` must stop soon after its signal aborts. After a restart, it runs from the beginning. */
  constructor(
    private readonly work: (signal: AbortSignal) => Promise<void>,
    private readonly onPending: (isPending: boolean) => void,
  ) {}

  /** Stops the work. If `isWanted`, the work starts again after a moment with no further call. */
  restart(isWanted: boolean): void {
    clearTimeout(this.timer);
    this.stop.abort();
    this.onPending(isWanted);
    if (!isWanted) return;
    const { signal } = (this.stop = new AbortController());
    const run = async () => {
      // Work that fails here will fail again when its result is needed, and is reported then.
      await this.work(signal).catch(() => null);
      if (!signal.aborted) this.onPending(false);
    };
    this.timer = window.setTimeout(() => void run(), IDLE_AFTER_MS);
  }
}
