/** What both of the browser's painters need to know about the screen. */

import type { Size } from '../plan/builder';
import type { Gamut } from '../plan/display/shading';
import type { Rectangle } from './readback';

export function screenGamut(): Gamut {
  return matchMedia('(color-gamut: p3)').matches ? 'display-p3' : 'srgb';
}

/** The part of `box` that lies inside `room`; it may be empty. */
export function visiblePart(box: Rectangle, room: Size): Rectangle {
  const inside = (value: number, end: number) => Math.min(Math.max(value, 0), end);
  const [x, y] = [inside(box.x, room.width), inside(box.y, room.height)];
  const width = inside(box.x + box.width, room.width) - x;
  return { x, y, width, height: inside(box.y + box.height, room.height) - y };
}
