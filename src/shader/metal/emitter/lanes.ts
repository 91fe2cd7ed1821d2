/**
 * Writes to a vector or a matrix at an index that is computed at run time. Direct3D's older
 * compiler, FXC, rejects that inside a loop, so each write here is to a fixed place.
 */
import type { Expr, ExprOf } from '../program';
import { numeric, partTypes, UINT } from '../types';
import { call, type Code } from './code';
import { emitValue } from './expressions';
import { emitPlace, emitStore, placeCode } from './places';
import type { Writer } from './writer';

type Step = ExprOf<'index'>;

/** The step of `target` that picks a lane or a column at run time, if there is one. */
export function runTimeLane(target: Expr): Step | undefined {
  if (!('base' in target)) return undefined;
  const { kind } = target.base.type;
  const isLane = target.kind === 'index' && (kind === 'numeric' || kind === 'matrix');
  return isLane && target.index.value === undefined ? target : runTimeLane(target.base);
}

function withFixedLane(target: Expr, step: Step, value: number): Expr {
  if (target === step) return { ...step, index: { ...step.index, value } };
  return 'base' in target ? { ...target, base: withFixedLane(target.base, step, value) } : target;
}

export function emitLaneStore(w: Writer, target: Expr, step: Step, source: Code): void {
  const { base } = step;
  const value = w.declare('let', 'value', call(w.module.type(target.type), [source]));
  const lane = w.declare('let', 'lane', call('u32', [emitValue(w, step.index)])).text;
  const lanes = partTypes(base.type).map((_, index) => index);
  const [place] = w.capture(() => emitPlace(w, base));
  // Other threads may be writing the other lanes of a vector that is not local.
  if (base.type.kind === 'numeric' && place.space === 'function' && !runTimeLane(base)) {
    const whole = placeCode(emitPlace(w, base)).text;
    const numbers = w.module.type(numeric(UINT.scalar, lanes.length));
    const isChosen = `${numbers}(${lane}) == ${numbers}(${lanes.join(', ')})`;
    w.line(`${whole} = select(${whole}, ${w.module.type(base.type)}(${value.text}), ${isChosen});`);
    return;
  }
  for (const index of lanes) {
    w.block(`if ${lane} == ${index}`, () =>
      emitStore(w, withFixedLane(target, step, index), value),
    );
  }
}
