/** A canvas that shows one picture, and is painted only when what it shows has changed. */

import type { Rectangle } from '../../gpu/readback';
import type { Size } from '../../plan/builder';
import { el } from '../ui/dom';

export class Surface {
  readonly element = el('div', { class: 'mantis-surface' });
  private canvas: HTMLCanvasElement | null = null;
  private painted = '';

  /** Gives the canvas, sized to `room`, unless it already shows `contents`. */
  prepare(room: Size, ...contents: unknown[]): HTMLCanvasElement | null {
    const key = JSON.stringify([room, devicePixelRatio, contents]);
    if (key === this.painted) return null;
    this.painted = key;
    const canvas = (this.canvas ??= this.element.appendChild(el('canvas')));
    if (canvas.width !== room.width) canvas.width = room.width;
    if (canvas.height !== room.height) canvas.height = room.height;
    place(canvas, { x: 0, y: 0, ...room });
    return canvas;
  }

  /** Frees the canvas's memory. The next canvas is new, and can take any kind of context. */
  clear(): void {
    if (this.canvas) this.canvas.width = this.canvas.height = 0;
    this.canvas?.remove();
    this.canvas = null;
    this.forget();
  }

  /** Makes the next `prepare` give the canvas, whatever it shows. */
  forget(): void {
    this.painted = '';
  }
}

/** Puts an element at a box given in the screen's own pixels; null hides it. */
export function place(element: HTMLElement, box: Rectangle | null): void {
  element.hidden = !box;
  if (!box) return;
  const css = (length: number) => `${length / devicePixelRatio}px`;
  const { x, y, width, height } = box;
  Object.assign(element.style, {
    left: css(x),
    top: css(y),
    width: css(width),
    height: css(height),
  });
}
