/** What is written under the pictures. */

import type { Size } from '../../plan/builder';
import type { ImageDescription, RenderSettings } from '../../plan/job';
import { PRESETS } from '../../presets/catalogue';
import type { Legend } from '../../shader/legend';
import { CHANNEL_LETTERS } from '../pictures/stored';
import type { Host, Side } from '../host';
import { mismatchFlags, sizeText } from '../measures/mismatch';
import { formatNumber } from '../measures/numbers';
import { button, type Notify } from '../ui/controls';
import { el, setAttributes, setChildren, type Child } from '../ui/dom';
import { popover } from '../ui/popover';
import { createLayerMenu } from './layers';
import { createLegend } from './legend';
import type { Reading } from './output-reader';

/** Frames and variants differ at the end of their names, so a long name is cut in the middle. */
const NAME_TAIL = 9;

/** What an image with no name is called. */
export const ROLES = { a: 'Reference', b: 'Test' } as const;

const line = (...children: Child[]) => el('div', { class: 'mantis-caption-line' }, ...children);
export const badge = (text: string) => el('span', { class: 'mantis-badge' }, text);
const clipped = (text: string, kind: string) =>
  el('span', { class: `mantis-clipped ${kind}`, title: text }, text);

export function nameOf(text: string): HTMLElement {
  const letters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  const tail = letters.length > 2 * NAME_TAIL ? letters.splice(-NAME_TAIL) : [];
  return el(
    'span',
    { class: 'mantis-name', title: text },
    el('span', { class: 'mantis-clipped' }, letters.join('')),
    el('span', {}, tail.join('')),
  );
}

function notesOf(label: string, { notes }: ImageDescription): Child[] {
  if (notes.length === 0) return [];
  const text = notes.length === 1 ? '1 note' : `${notes.length} notes`;
  const opener = button({ label: text, title: notes.join('\n') }, () => null);
  setAttributes(opener, { 'aria-label': `${text} on ${label}` });
  opener.classList.add('mantis-notes');
  return [opener, popover(opener, ...notes.map((note) => el('p', {}, note)))];
}

export function createImageCaption(host: Host, side: Side, notify: Notify, signal: AbortSignal) {
  const label = side.toUpperCase();
  let name = nameOf('');
  const layers = createLayerMenu(host, side, notify);
  const facts = line();
  const element = el(
    'div',
    { class: 'mantis-caption', 'data-side': side },
    line(badge(label), name, layers.element),
    facts,
  );

  function factsOf(image: ImageDescription): Child[] {
    const { a } = host.state.images;
    const range = image.data_range?.map((end) => formatNumber(end, 6)).join('..');
    const type = range ? `${image.dtype} ${range}` : image.dtype;
    const format = `${CHANNEL_LETTERS[image.channels]} ${type} · ${image.space.name}`;
    const isStretched = a && sizeText(a) !== sizeText(image);
    return [
      ...mismatchFlags({ a, b: image }, host.state, 'caption'),
      clipped(isStretched ? format : `${sizeText(image)} · ${format}`, 'mantis-quiet'),
      ...notesOf(label, image),
    ];
  }

  let shown = '';
  function show(): void {
    const { images, selected, layer } = host.state;
    const image = images[side];
    // A render loop replaces the image many times a second, and that must not close an open menu.
    const key = JSON.stringify([
      { ...image, id: 0 },
      images.a && sizeText(images.a),
      images.a?.layer,
      layer,
      selected,
    ]);
    if (key === shown) return;
    shown = key;
    const next = nameOf((side === 'b' ? selected : null) ?? image?.name ?? ROLES[side]);
    name.replaceWith(next);
    name = next;
    setChildren(facts, ...(image ? factsOf(image) : [clipped('No image', 'mantis-quiet')]));
    layers.show();
  }
  host.onChange(show, signal);
  show();
  return element;
}

export function createOutputCaption() {
  const element = el('div', { class: 'mantis-caption' });
  let shown = '';
  let ramp: ReturnType<typeof createLegend> | null = null;
  /**
   * `settings` are those that drew the output. After an error they differ from the current ones.
   */
  function show(settings: RenderSettings | null, size: Size | null, legend: Legend | null): void {
    const preset = PRESETS.find(({ source }) => source === settings?.shader);
    const title = settings ? (preset?.title ?? 'Your shader') : 'Output';
    const facts = size ? sizeText(size) : '';
    const key = JSON.stringify([title, facts, legend]);
    if (key === shown) return;
    shown = key;
    ramp = legend && createLegend(legend);
    const heading = line(badge('Δ'), nameOf(title), ramp && ramp.reading);
    setChildren(element, heading, line(ramp?.element ?? clipped(facts, 'mantis-quiet')));
  }
  show(null, null, null);
  const point = (at: Reading | null) => ramp?.point(at);
  return { element, show, point };
}
