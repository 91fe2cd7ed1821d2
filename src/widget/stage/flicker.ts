/** Shows two pictures in turn. The style sheet hides the other one. */

import type { Viewing } from './viewing';

const FLICKER_MS = 400;

export class Flicker {
  private timer: number | undefined;

  constructor(
    private readonly stage: HTMLElement,
    private readonly viewing: Viewing,
  ) {}

  /** `isOnShow` is whether there are pictures to flicker between. */
  show(isOnShow: boolean): void {
    const { side, isPaused } = this.viewing.state.flicker;
    this.stage.dataset.flicker = side;
    if (isOnShow && !isPaused) this.timer ??= window.setInterval(() => this.flip(), FLICKER_MS);
    else this.timer = void clearInterval(this.timer);
  }

  private flip(): void {
    const { flicker } = this.viewing.state;
    this.viewing.set({ flicker: { ...flicker, side: flicker.side === 'a' ? 'b' : 'a' } });
  }
}
