/** Writes each pixel's values in it, once pixels are large enough. */

import type { Rectangle } from '../../gpu/readback';
import type { Channels } from '../../gpu/shading';
import type { Size } from '../../plan/builder';
import type { Layer, Samples } from '../frames/frame';
import { formatSample } from '../measures/numbers';
import { areaInSight } from './camera';
import type { Surface } from './surface';

/** In CSS pixels. */
export const LEGIBLE_CELL = 56;
const TINTS: Readonly<Record<string, string>> = { R: '#ffb0a8', G: '#a6f0a6', B: '#b0ccff' };

/** The indices of the channels to write. An alpha that is 1 throughout would only be clutter. */
function chosenChannels({ channels, values }: Samples, shown: Channels): number[] {
  const count = channels.length;
  const isOpaque = (value: number, index: number) =>
    index % count < count - 1 || (value === values[count - 1] && value >= 1);
  const wanted = (shown === 'rgba' && values.every(isOpaque) ? 'rgb' : shown).toUpperCase();
  const isWanted = (letter: string) => (letter === 'Y' ? wanted !== 'A' : wanted.includes(letter));
  return [...channels].flatMap((letter, index) => (isWanted(letter) ? [index] : []));
}

function write(
  context: CanvasRenderingContext2D,
  samples: Samples,
  shown: Channels,
  area: Rectangle,
  cell: Rectangle,
): void {
  const chosen = chosenChannels(samples, shown);
  const fontSize = Math.min(Math.min(cell.width, cell.height) / 5.6, 15 * devicePixelRatio);
  context.font = `${fontSize}px ${getComputedStyle(context.canvas).fontFamily}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = fontSize / 4;
  context.strokeStyle = '#000c';
  for (let index = 0; index < area.width * area.height; index++) {
    const left = cell.x + (area.x + (index % area.width)) * cell.width;
    const top = cell.y + (area.y + Math.floor(index / area.width)) * cell.height;
    context.fillStyle = '#8884';
    context.fillRect(Math.round(left), Math.round(top), cell.width, 1);
    context.fillRect(Math.round(left), Math.round(top), 1, cell.height);
    chosen.forEach((channel, line) => {
      const value = samples.values[index * samples.channels.length + channel] ?? NaN;
      const text = formatSample(value, samples.isInteger, cell.width > 8 * fontSize ? 6 : 3);
      const x = left + cell.width / 2;
      const y = top + cell.height / 2 + (line - (chosen.length - 1) / 2) * 1.2 * fontSize;
      context.fillStyle = TINTS[samples.channels.charAt(channel)] ?? '#fff';
      context.strokeText(text, x, y, cell.width - 4);
      context.fillText(text, x, y, cell.width - 4);
    });
  }
}

export async function paintValues(
  surface: Surface,
  layer: Layer,
  box: Rectangle,
  room: Size,
  shown: Channels,
): Promise<void> {
  const cell = { ...box, width: box.width / layer.width, height: box.height / layer.height };
  if (Math.min(cell.width, cell.height) < LEGIBLE_CELL * devicePixelRatio) return surface.clear();
  const context = surface.prepare(room, layer.key, box, shown)?.getContext('2d');
  if (!context) return;
  const area = areaInSight(box, room, layer);
  const samples = await layer.read(area);
  context.clearRect(0, 0, room.width, room.height);
  write(context, samples, shown, area, cell);
}
