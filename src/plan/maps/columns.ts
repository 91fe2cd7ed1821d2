/** Compute passes in which each invocation walks down a stretch of one column of an image. */

import type { Size } from '../builder';

export const COLUMNS = 64;
/** The length of a stretch. A longer one filters fewer rows twice, but is less parallel. */
export const ROWS = 128;

export const COLUMN_CONSTANTS = `const COLUMNS = ${COLUMNS};\nconst ROWS = ${ROWS};`;

export function columnWorkgroups({ width, height }: Size): [number, number, number] {
  return [Math.ceil(width / COLUMNS), Math.ceil(height / ROWS), 1];
}
