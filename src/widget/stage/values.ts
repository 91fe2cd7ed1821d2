/** Writes each pixel's values in it, once pixels are large enough. */

import type { Rectangle } from '../../gpu/readback';
import type { Channels, Look } from '../../plan/display/look';
import { exposedRange } from '../../plan/display/ranges';
import type { Size } from '../../plan/builder';
import type { Picture, Samples } from '../pictures/picture';
import { formatSample } from '../measures/numbers';
import { clamp } from '../ui/pointer';
import { areaInSight } from './camera';
import type { MapReader, OutputReader } from './output-reader';
import type { Surface } from './surface';

/** In CSS pixels. */
export const LEGIBLE_CELL = 56;

/** The text's colour for each channel, and the halo that keeps it legible on any background. */
const INKS: Record<'onDark' | 'onLight', Readonly<Record<string, string>>> = {
  onDark: { R: '#ffc4bd', G: '#bdf7bd', B: '#c6daff', Y: '#fff', A: '#fff', halo: '#0007' },
  onLight: { R: '#8c0a00', G: '#004d0d', B: '#0a2896', Y: '#000', A: '#000', halo: '#fff7' },
};
/** The luminance of the checkerboard, by theme. */
const CHECKS = { light: 0.8, dark: 0.04 };
const LUMINANCE: Readonly<Record<string, number>> = { R: 0.21, G: 0.72, B: 0.07, Y: 1 };

function unitOf(value: number, { peak, dataRange }: Samples): number {
  const [black, white] = dataRange ?? [0, peak ?? 1];
  return (value - black) / (white - black);
}

/** A guess at how bright a stored value is shown. Plain floats are taken to be linear. */
function lightOf(value: number, samples: Samples, { exposure, range, tonemap }: Look): number {
  if (range) {
    const { low, high, isLog } = exposedRange(range, exposure);
    const place = isLog
      ? Math.log(value / low) / Math.log(high / low)
      : (value - low) / (high - low);
    return place > 0 ? place ** 2.2 : 0;
  }
  const gamma = samples.peak || samples.dataRange ? 2.2 : 1;
  const light = Math.max(unitOf(value, samples), 0) ** gamma * 2 ** exposure;
  return tonemap ? light / (1 + light) : light;
}

function looksLight(
  samples: Samples,
  pixel: readonly number[],
  look: Look,
  backdrop: number,
): boolean {
  const { channels } = samples;
  const single = look.channels.length === 1 && look.channels.toUpperCase();
  const luminance = pixel.reduce((sum, value, index) => {
    const letter = channels.charAt(index);
    const weight = single && letter !== 'Y' ? Number(letter === single) : (LUMINANCE[letter] ?? 0);
    return sum + weight * clamp(lightOf(value, samples, look), 0, 1);
  }, 0);
  const alpha = look.channels === 'rgba' ? pixel[channels.indexOf('A')] : undefined;
  const opacity = alpha === undefined ? 1 : clamp(unitOf(alpha, samples), 0, 1);
  return opacity * luminance + (1 - opacity) * backdrop > 0.28;
}

/** The indices of the channels to write. Alpha is left out if every pixel is opaque. */
function chosenChannels(samples: Samples, shown: Channels): number[] {
  const { channels, values } = samples;
  const count = channels.length;
  const isOpaque = (value: number, index: number) =>
    index % count < count - 1 || unitOf(value, samples) === 1;
  const wanted = (shown === 'rgba' && values.every(isOpaque) ? 'rgb' : shown).toUpperCase();
  const isWanted = (letter: string) => (letter === 'Y' ? wanted !== 'A' : wanted.includes(letter));
  return [...channels].flatMap((letter, index) => (isWanted(letter) ? [index] : []));
}

/** The left and right ends of the part of a canvas that is in sight. */
export type Opening = readonly [number, number];

/**
 * Where a pixel's text goes along one axis. If the pixel fills half of the opening or more, its
 * middle may be out of view, so the text goes in the middle of its visible part.
 */
function middleOf(start: number, length: number, from: number, to: number): number {
  if (length < (to - from) / 2) return start + length / 2;
  return (Math.max(start, from) + Math.min(start + length, to)) / 2;
}

function write(
  context: CanvasRenderingContext2D,
  samples: Samples,
  look: Look,
  area: Rectangle,
  cell: Rectangle,
  errors: MapReader | null,
  [from, to]: Opening,
): void {
  const chosen = chosenChannels(samples, look.channels);
  const count = samples.channels.length;
  const fontSize = Math.min(Math.min(cell.width, cell.height) / 5.6, 15 * devicePixelRatio);
  const digits = cell.width > 8 * fontSize ? 6 : 3;
  const { fontFamily, colorScheme } = getComputedStyle(context.canvas);
  const backdrop = colorScheme === 'dark' ? CHECKS.dark : CHECKS.light;
  context.font = `${fontSize}px ${fontFamily}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = fontSize / 6;
  for (let index = 0; index < area.width * area.height; index++) {
    const [column, row] = [area.x + (index % area.width), area.y + Math.floor(index / area.width)];
    const [left, top] = [cell.x + column * cell.width, cell.y + row * cell.height];
    context.fillStyle = '#8884';
    context.fillRect(Math.round(left), Math.round(top), cell.width, 1);
    context.fillRect(Math.round(left), Math.round(top), 1, cell.height);
    if (errors?.isPending) continue;
    const pixel = samples.values.slice(index * count, (index + 1) * count);
    const inks = looksLight(samples, pixel, look, backdrop) ? INKS.onLight : INKS.onDark;
    context.strokeStyle = inks.halo ?? '';
    const reading = errors?.at(column, row);
    const lines = reading
      ? [{ letter: 'Y', text: formatSample(reading.value, false, digits) }]
      : chosen.map((channel) => ({
          letter: samples.channels.charAt(channel),
          text: formatSample(pixel[channel] ?? NaN, samples.peak !== null, digits),
        }));
    const x = middleOf(left, cell.width, from, to);
    const middle = middleOf(top, cell.height, 0, context.canvas.height);
    const [above, below] = [Math.max(top, 0), Math.min(top + cell.height, context.canvas.height)];
    const isCut = ({ text }: { text: string }) =>
      Math.min(context.measureText(text).width, cell.width) / 2 > Math.min(x - from, to - x);
    // A number that is cut off could be misread, especially next to one in another pane.
    if ((left < from || left + cell.width > to) && lines.some(isCut)) continue;
    lines.forEach(({ letter, text }, line) => {
      const y = middle + (line - (lines.length - 1) / 2) * 1.2 * fontSize;
      if (Math.min(y - above, below - y) < fontSize / 2) return;
      context.fillStyle = inks[letter] ?? '';
      context.strokeText(text, x, y, cell.width - 4);
      context.fillText(text, x, y, cell.width - 4);
    });
  }
}

export async function paintValues(
  surface: Surface,
  picture: Picture,
  box: Rectangle,
  room: Size,
  look: Look,
  reader: OutputReader | null,
  opening: Opening,
): Promise<void> {
  const cell = { ...box, width: box.width / picture.width, height: box.height / picture.height };
  if (Math.min(cell.width, cell.height) < LEGIBLE_CELL * devicePixelRatio) return surface.clear();
  const errors = (look.channels.length > 1 && reader?.errors()) || null;
  const context = surface
    .prepare(room, picture.key, box, { ...look, isDraft: false }, errors?.isPending, opening)
    ?.getContext('2d');
  if (!context) return;
  const area = areaInSight(box, room, picture);
  const samples = await picture.read(area);
  context.clearRect(0, 0, room.width, room.height);
  write(
    context,
    errors ? samples : (reader?.simplify(samples) ?? samples),
    look,
    area,
    cell,
    errors,
    opening,
  );
}
