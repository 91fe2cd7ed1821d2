/** Dragging, and the arrow keys that do the same from the keyboard. */

import type { Vec2 } from '../../plan/job';

export const ARROWS: Readonly<Record<string, Vec2>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Makes a handle: `onDrag` follows the pointer, and `onStep` gets 1 for right or down, else -1. */
export function makeHandle(
  handle: HTMLElement,
  onStep: (direction: number) => void,
  onDrag?: (event: PointerEvent) => void,
): void {
  handle.tabIndex = 0;
  handle.addEventListener('keydown', (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    onStep(arrow[0] + arrow[1]);
  });
  if (!onDrag) return;
  handle.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    event.stopPropagation();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener('pointermove', (event) => {
    if (handle.hasPointerCapture(event.pointerId)) onDrag(event);
  });
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
