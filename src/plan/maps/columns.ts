/** Compute passes in which each invocation walks down a stretch of one column of an image. */

import type { Size } from '../builder';

export const COLUMNS = 64;
/** Longer stretches filter fewer rows twice; shorter ones give a GPU more to do at once. */
export const ROWS = 128;

export const COLUMN_CONSTANTS = `const COLUMNS = ${COLUMNS};\nconst ROWS = ${ROWS};`;

export function columnWorkgroups({ width, height }: Size): [number, number, number] {
  return [Math.ceil(width / COLUMNS), Math.ceil(height / ROWS), 1];
}
