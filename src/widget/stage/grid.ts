/** Arranges any number of panes in rows and columns. Lengths are CSS pixels. */

import type { Size } from '../../plan/builder';
import { FOOTER_HEIGHT } from './arrangement';

// As in grid.css.
const GAP = 7;
const CAPTION_HEIGHT = 24;
const NARROWEST_TILE = 130;

const share = (length: number, parts: number) => (length - GAP * (parts - 1)) / parts;

/**
 * The number of columns that makes the pictures largest, with rows that are as even as possible.
 */
export function columnsFor(count: number, room: Size, aspect: number): number {
  const most = Math.min(count, Math.floor((room.width + GAP) / (NARROWEST_TILE + GAP)));
  const pictureWidth = (columns: number) => {
    const height = share(room.height - FOOTER_HEIGHT, Math.ceil(count / columns));
    return Math.min(share(room.width, columns), (height - CAPTION_HEIGHT) * aspect);
  };
  let best = 1;
  for (let columns = 2; columns <= most; columns++) {
    if (pictureWidth(columns) > pictureWidth(best) + 1) best = columns;
  }
  return best;
}

/** The smallest height, up to the room's, at which the pictures reach their largest size. */
export function gridHeight(count: number, room: Size, aspect: number): number {
  const columns = columnsFor(count, room, aspect);
  const row = share(room.width, columns) / aspect + CAPTION_HEIGHT;
  const needed = Math.ceil(count / columns) * (row + GAP) - GAP + FOOTER_HEIGHT;
  return Math.ceil(Math.min(needed, room.height));
}
