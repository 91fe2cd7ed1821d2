/**
 * WGSL cannot return a pointer. But if a function always returns the same part of an argument, such
 * as `*this` or `items[i]`, the caller can refer to that part directly.
 */
import type { Expr, Routine } from '../program';
import { member, swizzle } from './nodes';
import { subscript } from './places';

type Rebuild = (args: Expr[]) => Expr;

function rebuilder(routine: Routine, place: Expr, storage: string): Rebuild | undefined {
  if (place.kind === 'variable') {
    const { variable } = place;
    const i = routine.parameters.indexOf(variable);
    const isIntact = variable.storage === storage && (storage === 'reference' || !variable.written);
    return i >= 0 && isIntact ? (args) => args[i] as Expr : undefined;
  }
  const base =
    'base' in place && storage === 'reference' && rebuilder(routine, place.base, storage);
  if (!base) return undefined;
  if (place.kind === 'member') return (args) => member(base(args), place.field, place.at);
  if (place.kind === 'swizzle') return (args) => swizzle(base(args), place.lanes, place.at);
  const { index } = place;
  const position = index.value === undefined ? rebuilder(routine, index, 'parameter') : () => index;
  return position && ((args) => subscript(base(args), position(args), place.at));
}

/** A function from a call's arguments to the place that the call returns, if that is known. */
export function returnedPlace(routine: Routine): Rebuild | undefined {
  const [first, ...others] = routine.referencesReturned ?? [];
  const isSame = (other: Expr) =>
    other.kind === 'variable' && first?.kind === 'variable' && other.variable === first.variable;
  return first && routine.body && others.every(isSame)
    ? rebuilder(routine, first, 'reference')
    : undefined;
}
