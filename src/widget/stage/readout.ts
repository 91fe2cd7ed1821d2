/** The values of A, B and the output under the pointer, in a strip that covers no picture. */

import type { Size } from '../../plan/builder';
import type { Vec2 } from '../../plan/job';
import { PICTURE_NAMES, type Pictures, type PictureName, type Samples } from '../pictures/picture';
import { CHANNEL_HEADINGS, formatSample } from '../measures/numbers';
import { el, setChildren, type Child } from '../ui/dom';
import { pixelAt } from './camera';
import type { OutputReader, Reading } from './output-reader';
import './readout.css';

const LABELS = { a: 'A', b: 'B', output: 'Output' };
const HINT =
  'Point at a pixel for its values. Click a picture, then scroll to zoom or press ? for the keys.';

function cellsOf({ values, channels, peak }: Samples): HTMLElement[] {
  return [...channels].map((letter, index) => {
    const title = CHANNEL_HEADINGS['RGBA'.indexOf(letter)];
    const look = { 'data-channel': letter, 'data-wide': !peak, title };
    return el('span', look, formatSample(values[index] ?? NaN, peak !== null, 6));
  });
}

const rowOf = (name: PictureName, ...cells: Child[]) =>
  el('div', { 'data-row': name }, el('b', {}, LABELS[name]), ...cells);

export class Readout {
  private readonly hint = el('p', { class: 'mantis-quiet' }, HINT);
  readonly element = el('div', { class: 'mantis-readout' }, this.hint);
  private shown = '';

  /**
   * `onReading` receives the value that the output's colour stands for, or null if there is none.
   */
  constructor(private readonly onReading: (reading: Reading | null) => void) {}

  /** Shows the values at `uv`. The position is shown in the pixels of `shape`. */
  async show(pictures: Pictures, uv: Vec2 | null, shape: Size | null, reader: OutputReader | null) {
    const errors = uv && pictures.output && reader?.errors();
    const keys = PICTURE_NAMES.map((name) => pictures[name]?.key);
    const key = JSON.stringify(uv && [uv, keys, errors?.isPending]);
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
    const reading = (pictures.output && errors?.at(...pixelAt(uv, pictures.output))) ?? null;
    const rows = PICTURE_NAMES.map((name, index) => {
      const samples = pixels[index];
      if (!samples) return null;
      if (name !== 'output') return rowOf(name, ...cellsOf(samples));
      if (errors?.isPending) return rowOf(name, '…');
      const error = reading && { values: [reading.value], channels: 'Y', peak: null };
      return rowOf(name, ...cellsOf(error ?? reader?.simplify(samples) ?? samples));
    });
    setChildren(this.element, el('div', { 'data-row': 'position' }, `x ${x}, y ${y}`), ...rows);
    this.onReading(reading);
  }
}
