/** The line that divides a pane between two pictures. The style sheet does the clipping. */

import { el, setAttributes } from '../ui/dom';
import { clamp, makeHandle } from '../ui/pointer';
import type { Viewing } from './viewing';

const KEY_STEP = 0.02;

export class Wipe {
  readonly handle = el('div', { class: 'mantis-wipe', role: 'slider', 'aria-label': 'Wipe' });

  constructor(
    private readonly stage: HTMLElement,
    private readonly viewing: Viewing,
  ) {
    const moveTo = (place: number) => viewing.set({ wipe: clamp(place, 0, 1) });
    makeHandle(
      this.handle,
      (direction) => moveTo(viewing.state.wipe + direction * KEY_STEP),
      (event) => moveTo(this.placeOf(event)),
    );
  }

  /** Whether an event is on the side of the first picture. */
  isLeft(event: MouseEvent): boolean {
    return this.placeOf(event) < this.viewing.state.wipe;
  }

  show(): void {
    const { wipe } = this.viewing.state;
    this.stage.style.setProperty('--mantis-wipe', `${100 * wipe}%`);
    setAttributes(this.handle, { 'aria-valuenow': Math.round(100 * wipe) });
  }

  /** The wipe's pane fills the stage. */
  private placeOf({ clientX }: MouseEvent): number {
    const { left, width } = this.stage.getBoundingClientRect();
    return (clientX - left) / width;
  }
}
