/** The values of A, B and the output under the pointer, in columns so that they compare. */

import type { Size } from '../../plan/builder';
import type { Pair } from '../../plan/job';
import { LAYER_NAMES, type Frame, type LayerName, type Samples } from '../frames/frame';
import { CHANNEL_HEADINGS, formatSample } from '../measures/numbers';
import { el, setChildren } from '../ui/dom';
import { pixelAt } from './camera';

/** In CSS pixels. */
const NEAR = 16;
const LABELS = { a: 'A', b: 'B', output: 'Output' };

function rowOf(name: LayerName, { values, channels, peak }: Samples): HTMLElement {
  const cell = (letter: string) => {
    const value = values[channels.indexOf(letter !== 'A' && channels.includes('Y') ? 'Y' : letter)];
    const text = value === undefined ? '' : formatSample(value, peak !== null, 6);
    return el('td', { 'data-wide': !peak && letter !== 'A' }, text);
  };
  const heading = el('th', { scope: 'row' }, LABELS[name]);
  return el('tr', { 'data-layer': name }, heading, ...[...'RGBA'].map(cell));
}

export class Readout {
  private readonly position = el('td', { class: 'mantis-position' });
  private readonly rows = el('tbody');
  readonly element: HTMLElement;
  private shown = '';

  constructor() {
    const letters = CHANNEL_HEADINGS.map((letter) => el('th', { scope: 'col' }, letter));
    const table = el(
      'table',
      {},
      el('thead', {}, el('tr', {}, this.position, ...letters)),
      this.rows,
    );
    this.element = el('div', { class: 'mantis-readout', hidden: true }, table);
  }

  /** The position is given on the grid of `shape`. */
  async show(frame: Frame, uv: Pair | null, shape: Size | null): Promise<void> {
    const key = JSON.stringify([uv, LAYER_NAMES.map((name) => frame[name]?.key)]);
    if (key === this.shown) return;
    this.shown = key;
    if (!uv || !shape) {
      this.element.hidden = true;
      return;
    }
    const read = async (name: LayerName) => {
      const layer = frame[name];
      if (!layer) return null;
      const [x, y] = pixelAt(uv, layer);
      return rowOf(name, await layer.read({ x, y, width: 1, height: 1 }));
    };
    const rows = await Promise.all(LAYER_NAMES.map(read));
    if (key !== this.shown) return;
    const [x, y] = pixelAt(uv, shape);
    this.position.textContent = `${x}, ${y}`;
    setChildren(this.rows, ...rows);
    this.element.hidden = false;
  }

  /** Moves to another corner if the pointer comes close. */
  avoid({ clientX, clientY }: MouseEvent): void {
    const { element } = this;
    const [own, room] = [element, element.parentElement].map((part) =>
      part?.getBoundingClientRect(),
    );
    if (element.hidden || !own || !room) return;
    const gap = Math.max(
      own.left - clientX,
      clientX - own.right,
      own.top - clientY,
      clientY - own.bottom,
    );
    if (gap > NEAR) return;
    const hasRoomBeside = 2 * (own.width + NEAR) < room.width;
    element.toggleAttribute('data-right', clientX < room.left + room.width / 2);
    element.toggleAttribute('data-top', !hasRoomBeside && clientY > room.top + room.height / 2);
  }
}
