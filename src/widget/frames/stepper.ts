/**
 * Moves between frames. The host changes A and B together, so both are always of the same frame.
 */

import { coalesce } from '../coalesce';
import type { Host } from '../host';
import { showFrame } from '../show-frame';

export const RATES = [1, 2, 5, 10, 15, 24, 30, 60];

export class Stepper {
  rate = 10;
  isPlaying = false;
  /** The frame that the user last asked for, until the host has gone there. */
  private wanted: number | null = null;
  private readonly request = coalesce(() => this.ask());
  private isPresented = false;
  private due = 0;
  private timer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly listener: { moved(): void; failed(error: unknown): void },
    private readonly signal: AbortSignal,
  ) {
    host.onChange((changed) => {
      if (changed.has('images')) this.isPresented = false;
    }, signal);
    signal.addEventListener('abort', () => this.setPlaying(false));
  }

  get count(): number {
    return this.host.state.frames?.length ?? 0;
  }

  /**
   * The frame that the user has chosen. While scrubbing, the picture may not have reached it yet.
   */
  get position(): number {
    return this.wanted ?? this.host.state.frame ?? 0;
  }

  /** Goes to a frame. If several requests are waiting, only the latest is sent. */
  goTo(index: number): void {
    this.setPlaying(false);
    this.want(Math.max(0, Math.min(this.count - 1, index)));
  }

  step(direction: number): void {
    this.goTo(this.position + direction);
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying && this.count > 1;
    this.due = performance.now();
    this.playOn();
    this.listener.moved();
  }

  /** Call it when the host's current images have reached the screen. */
  presented(): void {
    this.isPresented = true;
    this.playOn();
  }

  /** Every frame is shown, so playing slows down where the rate cannot be met. */
  private playOn(): void {
    clearTimeout(this.timer);
    if (!this.isPlaying || !this.isPresented || this.wanted !== null) return;
    this.timer = window.setTimeout(() => {
      const period = 1000 / this.rate;
      this.due = Math.max(this.due, performance.now() - period / 2) + period;
      if (this.count > 1) this.want((this.position + 1) % this.count);
      else this.setPlaying(false);
    }, this.due - performance.now());
  }

  private want(index: number): void {
    if (this.count === 0) return;
    this.wanted = index;
    this.listener.moved();
    void this.request();
  }

  private async ask(): Promise<void> {
    const index = this.wanted;
    if (index === null) return;
    try {
      await showFrame(this.host, index, this.signal);
    } catch (error) {
      this.isPlaying = false;
      if (!this.signal.aborted) this.listener.failed(error);
    }
    if (this.wanted === index) this.wanted = null;
    this.listener.moved();
    this.playOn();
  }
}
