/** The steps of plan/display/steps.ts, for the software painter. */

import { decodeCurve, encodeCurve } from '../../plan/color';
import type { Step } from '../../plan/display/steps';

/** Changes the first three numbers in place. */
type StepFunction = (color: Float64Array) => void;

function onEach(change: (value: number) => number): StepFunction {
  return (color) => {
    for (let channel = 0; channel < 3; channel++) color[channel] = change(color[channel] ?? 0);
  };
}

function polynomial(coefficients: readonly number[], x: number): number {
  let result = 0;
  for (const coefficient of coefficients) result = result * x + coefficient;
  return result;
}

function matrixFunction(matrix: Float64Array, offset: number): StepFunction {
  return (color) => {
    const red = color[0] ?? 0;
    const green = color[1] ?? 0;
    const blue = color[2] ?? 0;
    for (let row = 0, at = 0; row < 3; row++, at += 3) {
      color[row] =
        (matrix[at] ?? 0) * red +
        (matrix[at + 1] ?? 0) * green +
        (matrix[at + 2] ?? 0) * blue +
        offset;
    }
  };
}

function rampFunction(colors: readonly (readonly number[])[]): StepFunction {
  return (color) => {
    const place = (color[0] ?? 0) * (colors.length - 1);
    const low = Math.min(Math.floor(place), colors.length - 2);
    for (let channel = 0; channel < 3; channel++) {
      const from = colors[low]?.[channel] ?? 0;
      color[channel] = from + (place - low) * ((colors[low + 1]?.[channel] ?? 0) - from);
    }
  };
}

export function stepFunction(step: Step): StepFunction {
  switch (step.kind) {
    case 'matrix':
      return matrixFunction(Float64Array.from(step.matrix), step.offset);
    case 'clamp':
      return onEach((x) => Math.min(Math.max(x, step.low), step.high));
    case 'log2':
      return onEach(Math.log2);
    case 'power':
      return onEach((x) => x ** step.exponent);
    case 'ratio':
      return onEach((x) => polynomial(step.above, x) / polynomial(step.below, x));
    case 'encode':
      return onEach((x) => encodeCurve(step, x));
    case 'decode':
      return onEach((x) => decodeCurve(step, x));
    case 'ramp':
      return rampFunction(step.colors);
  }
}
