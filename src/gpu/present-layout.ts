/** Turns a Shading into what present.wgsl needs: uniforms, and the calls that apply its steps. */

import type { Size } from '../plan/builder';
import { ALPHA_USES, PAINTING, type Shading } from '../plan/display/shading';
import type { Step } from '../plan/display/steps';
import type { Rectangle } from './readback';

const HEAD_ROWS = 3;
const CURVE_ROWS = 2;
const MOST_ROWS = 64;
export const UNIFORM_BYTES = 16 * (HEAD_ROWS + MOST_ROWS);

/** Up to four numbers. */
type Row = readonly number[];

const curveRows = (curve: readonly number[]): Row[] => [curve.slice(0, 4), curve.slice(4)];

function rowsOf(step: Step): readonly Row[] {
  switch (step.kind) {
    case 'matrix':
      return [0, 3, 6].map((start) => [...step.matrix.slice(start, start + 3), step.offset]);
    case 'clamp':
      return [[step.low, step.high]];
    case 'log2':
      return [];
    case 'power':
      return [[step.exponent]];
    case 'ratio': {
      const length = Math.max(step.above.length, step.below.length);
      return Array.from({ length }, (_, index) =>
        [step.above, step.below].map((coefficients) => coefficients.at(index - length) ?? 0),
      );
    }
    case 'encode':
    case 'decode':
      return curveRows(step.curve);
    case 'ramp':
      return step.colors;
  }
}

/**
 * The WGSL declarations for a Shading. They contain none of its numbers, so a new exposure or range
 * needs no new pipeline.
 */
export function declareShading({ curve, steps, watched, alpha }: Shading): string {
  let at = CURVE_ROWS;
  const calls = steps.reduce((color, step) => {
    const count = rowsOf(step).length;
    at += count;
    return `step_${step.kind}(${color}, ${at - count}u, ${count}u)`;
  }, 'c');
  return [
    ...ALPHA_USES.map((use, index) => `const ${use.toUpperCase()} = ${index}.0;`),
    `const MOST_ROWS = ${MOST_ROWS};`,
    `const NAN_MARK = vec3f(${PAINTING.nanMark.join()});`,
    `const INFINITY_MARK = vec3f(${PAINTING.infinityMark.join()});`,
    `const LARGEST = ${PAINTING.largest.toExponential()};`,
    // These are constants because a software adapter spends time even on a branch that is not
    // taken.
    `const IS_PLAIN = ${alpha === 'ignored' && !watched.includes(true)};`,
    `const HAS_CURVE = ${curve !== null};`,
    `fn apply_steps(c: vec3f) -> vec3f { return ${calls}; }`,
  ].join('\n');
}

/** present.wgsl's `Presentation`, for an image that fills `box`. */
export function presentationOf(shading: Shading, image: Size, box: Rectangle) {
  const [stepX, stepY] = [image.width / box.width, image.height / box.height];
  const rows = [
    shading.watched.map(Number),
    [-box.x * stepX, -box.y * stepY, stepX, stepY],
    [ALPHA_USES.indexOf(shading.alpha), Number(shading.isFiltered), Number(shading.isEncoded)],
    ...curveRows(shading.curve ?? []),
    ...shading.steps.flatMap(rowsOf),
  ];
  const numbers = new Float32Array(UNIFORM_BYTES / 4);
  rows.forEach((row, index) => numbers.set(row, 4 * index));
  return numbers;
}
