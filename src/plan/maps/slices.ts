/** Splits a sweep into submits that stay far below the time at which a driver would stop them. */

import type { Size } from '../builder';
import { COLUMNS, columnWorkgroups, ROWS } from './columns';

/** About two million pixels of FLIP at the default viewing distance. */
const TAPS_PER_SUBMIT = 50e6;
/** Only the GPU knows how many exposures HDR-FLIP needs. Few images need more than this. */
const USUAL_LAPS = 16;

export interface Slice {
  /** The `Slice` of sweep.wgsl. */
  words: [left: number, top: number, firstLap: number, lapStep: number];
  workgroups: [number, number, number];
}

/** The starts and lengths of nearly equal parts of `count`, each at most `most` long. */
function parts(count: number, most: number): [number, number][] {
  const length = Math.ceil(count / Math.ceil(count / most));
  return Array.from({ length: Math.ceil(count / length) }, (_, index) => [
    index * length,
    Math.min(length, count - index * length),
  ]);
}

/** Splits by laps first and by area second, since a small area leaves most of a GPU idle. */
export function slicesOf(size: Size, radius: number, hasLaps: boolean): Slice[] {
  const [across, down] = columnWorkgroups(size);
  const tapsPerGroup = COLUMNS * (ROWS + 2 * radius) * (2 * radius + 1);
  const most = Math.max(1, Math.floor(TAPS_PER_SUBMIT / tapsPerGroup));
  const share = Math.min(1, (across * down) / most);
  const lapStep = hasLaps ? Math.ceil(USUAL_LAPS * share) : 1;
  return parts(down, Math.max(1, Math.floor(most / across))).flatMap(([top, height]) =>
    parts(across, most).flatMap(([left, width]) =>
      Array.from({ length: lapStep }, (_, firstLap): Slice => ({
        words: [left * COLUMNS, top * ROWS, firstLap, lapStep],
        workgroups: [width, height, 1],
      })),
    ),
  );
}
