/** The values of A, B and the output under the pointer, in a strip that covers no picture. */

import type { Size } from '../../plan/builder';
import type { Vec2 } from '../../plan/job';
import { PICTURE_NAMES, type Pictures, type PictureName, type Samples } from '../pictures/picture';
import { CHANNEL_HEADINGS, formatSample } from '../measures/numbers';
import { el, setChildren } from '../ui/dom';
import { pixelAt } from './camera';
import type { ColorReader, Reading } from './legend';
import './readout.css';

const LABELS = { a: 'A', b: 'B', output: 'Output' };
const HINT =
  'Point at a pixel for its values. Click a picture, then scroll to zoom or press ? for the keys.';

function rowOf(name: PictureName, { values, channels, peak }: Samples): HTMLElement {
  const cell = (letter: string, index: number) => {
    const value = values[channels.indexOf(letter !== 'A' && channels.includes('Y') ? 'Y' : letter)];
    if (value === undefined) return null;
    const look = { 'data-channel': letter, 'data-wide': !peak, title: CHANNEL_HEADINGS[index] };
    return el('span', look, formatSample(value, peak !== null, 6));
  };
  const label = el('b', {}, LABELS[name]);
  return el('div', { 'data-row': name }, label, ...[...'RGBA'].map(cell));
}

export class Readout {
  private readonly hint = el('p', { class: 'mantis-quiet' }, HINT);
  readonly element = el('div', { class: 'mantis-readout' }, this.hint);
  private shown = '';

  /** `onReading` hears what the output's colour stands for, or null if nothing. */
  constructor(private readonly onReading: (reading: Reading | null) => void) {}

  /** The position is given on the grid of `shape`. */
  async show(pictures: Pictures, uv: Vec2 | null, shape: Size | null, reader: ColorReader | null) {
    const key = JSON.stringify(uv && [uv, PICTURE_NAMES.map((name) => pictures[name]?.key)]);
    if (key === this.shown) return;
    this.shown = key;
    if (!uv || !shape) {
      setChildren(this.element, this.hint);
      this.onReading(null);
      return;
    }
    const read = async (name: PictureName) => {
      const picture = pictures[name];
      if (!picture) return null;
      const [x, y] = pixelAt(uv, picture);
      return picture.read({ x, y, width: 1, height: 1 });
    };
    const pixels = await Promise.all(PICTURE_NAMES.map(read));
    if (key !== this.shown) return;
    const [x, y] = pixelAt(uv, shape);
    const rows = PICTURE_NAMES.map((name, index) =>
      pixels[index] ? rowOf(name, pixels[index]) : null,
    );
    setChildren(this.element, el('div', { 'data-row': 'position' }, `x ${x}, y ${y}`), ...rows);
    const output = pixels.at(-1);
    this.onReading(output && reader ? reader(output) : null);
  }
}
