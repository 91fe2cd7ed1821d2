/** The steps of plan/display/steps.ts, for the software painter. */

import { decodeCurve, encodeCurve } from '../../plan/color';
import type { Step } from '../../plan/display/steps';

/** Changes the first three numbers in place. */
type StepFunction = (color: Float64Array) => void;

/**
 * The steps that tone curves use have their own loops, because this function doubles their time.
 */
function onEach(change: (value: number) => number): StepFunction {
  return (color) => {
    for (let channel = 0; channel < 3; channel++) color[channel] = change(color[channel] ?? 0);
  };
}

function polynomial(coefficients: Float64Array, x: number): number {
  let result = 0;
  for (let at = 0; at < coefficients.length; at++) result = result * x + (coefficients[at] ?? 0);
  return result;
}

function ratioFunction(above: Float64Array, below: Float64Array): StepFunction {
  return (color) => {
    for (let channel = 0; channel < 3; channel++) {
      const x = color[channel] ?? 0;
      color[channel] = polynomial(above, x) / polynomial(below, x);
    }
  };
}

function clampFunction(low: number, high: number): StepFunction {
  return (color) => {
    for (let channel = 0; channel < 3; channel++) {
      const x = color[channel] ?? 0;
      color[channel] = x > low ? (x < high ? x : high) : low;
    }
  };
}

const log2Function: StepFunction = (color) => {
  for (let channel = 0; channel < 3; channel++)
    color[channel] = Math.log(color[channel] ?? 0) * Math.LOG2E;
};

function powerFunction(exponent: number): StepFunction {
  return (color) => {
    for (let channel = 0; channel < 3; channel++) {
      color[channel] = Math.exp(exponent * Math.log(color[channel] ?? 0));
    }
  };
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
      return clampFunction(step.low, step.high);
    case 'log2':
      return log2Function;
    case 'power':
      return powerFunction(step.exponent);
    case 'ratio':
      return ratioFunction(Float64Array.from(step.above), Float64Array.from(step.below));
    case 'encode':
      return onEach((x) => encodeCurve(step, x));
    case 'decode':
      return onEach((x) => decodeCurve(step, x));
    case 'ramp':
      return rampFunction(step.colors);
  }
}
