/** Things that can be written or referred to: variables and their parts. */
import { CHEAP, type Expr, originOf, partOf, type Statement } from '../program';
import { fail, type Site, unsupported } from '../refusal';
import { INT, isFloat, isScalar, numeric, type Pointer, pointerTo, UINT } from '../types';
import { convert } from './conversions';
import { constant, costOf, evaluate, swizzle, temporary } from './nodes';
import type { Context } from './scope';

export function refusePointerArithmetic(at: Site): never {
  unsupported('pointer arithmetic is', 'pass the array and an index', at);
}

export function refuseReturnedReference(place: Expr, at: Site): void {
  const origin = originOf(place);
  if (origin.kind === 'call' && origin.routine.referencesReturned) {
    unsupported('writing through this returned reference is', 'write to the variable itself', at);
  }
  if (origin.kind === 'conditional') {
    unsupported("writing through the result of '?:' is", 'use an if statement', at);
  }
}

export function markWritten({ routine }: Context, place: Expr, at: Site): void {
  refuseReturnedReference(place, at);
  if (place.type.kind === 'pointer')
    unsupported('changing a pointer or pointer arithmetic is', 'keep an index', at);
  const origin = originOf(place);
  if (origin.kind !== 'variable') fail('this is not a variable, so it cannot be changed', at);
  const { variable } = origin;
  if (variable.readonly || (variable.storage === 'host' && routine?.name === 'meshStage')) {
    fail(`'${variable.name}' is constant, so it cannot be changed`, at);
  }
  if (place.kind === 'swizzle' && new Set(place.lanes).size < place.lanes.length) {
    fail('a swizzle that repeats a component cannot be assigned to', at);
  }
  if (place.kind === 'index' && place.base.kind === 'swizzle') {
    unsupported('writing to a swizzle by a run-time index is', 'index the vector itself', at);
  }
  variable.written = true;
  if (routine && ['global', 'threadgroup', 'host'].includes(variable.storage))
    routine.hasEffects = true;
}

/**
 * Moves the computations in a place into `before`, so that the result can be used many times. With
 * `lasting`, the result stays the same place even if the variables in its indices change.
 */
export function pin(place: Expr, before: Statement[], lasting: boolean): Expr {
  switch (place.kind) {
    case 'variable':
      return place;
    case 'member':
    case 'swizzle':
      return { ...place, base: pin(place.base, before, lasting), cost: CHEAP };
    case 'index': {
      const base = pin(place.base, before, lasting);
      const index =
        lasting || place.index.cost ? temporary(place.index, before, 'index') : place.index;
      return { ...place, base, index, cost: CHEAP };
    }
    case 'address':
      return { ...place, place: pin(place.place, before, lasting), cost: CHEAP };
    case 'sequence':
      for (const statement of place.statements) before.push(statement);
      return pin(place.result, before, lasting);
    case 'assign':
      before.push(evaluate(place));
      return pin(place.target, before, lasting);
    default:
      return temporary(place, before);
  }
}

export function subscript(base: Expr, position: Expr, at: Site): Expr {
  if (!isScalar(position.type) || isFloat(position.type.scalar)) {
    fail(`an index must be an integer, not ${position.type.name}`, position.at);
  }
  const index = convert(position, position.type.scalar === 'uint' ? UINT : INT);
  const fixed = index.value as number | undefined;
  if (base.kind === 'address') {
    if (base.isArray) return subscript(base.place, index, at);
    return fixed === 0 ? base.place : refusePointerArithmetic(at);
  }
  const { type } = base;
  const cost = costOf([base, index]);
  if (type.kind === 'numeric' && type.size > 1) {
    if (fixed !== undefined && fixed >= 0 && fixed < type.size) return swizzle(base, [fixed], at);
    return { kind: 'index', base, index, type: numeric(type.scalar), at, cost };
  }
  if (!('element' in type)) fail(`${type.name} cannot be indexed`, at);
  const value = fixed === undefined ? undefined : base.value && partOf(base.value, fixed);
  const isInside = 'length' in type && fixed !== undefined && fixed >= 0 && fixed < type.length;
  if (value !== undefined && !isInside) return constant(type.element, 0, at);
  return { kind: 'index', base, index, type: type.element, value, at, cost };
}

export function dereference(pointer: Expr, at: Site): Expr {
  if (pointer.type.kind !== 'pointer' && pointer.type.kind !== 'array') {
    fail(`${pointer.type.name} is not a pointer`, at);
  }
  return subscript(pointer, constant(INT, 0, at), at);
}

export function addressOf(place: Expr, at: Site): Expr {
  if (place.type.kind === 'pointer') unsupported('pointers to pointers are', 'use a reference', at);
  if (place.kind === 'index' && place.index.value === 0) {
    if (place.base.type.kind === 'pointer') return place.base;
    if (place.base.type.kind === 'array') return decay(place.base, place.type);
  }
  if (originOf(place).kind !== 'variable') fail('only a variable has an address', at);
  return {
    kind: 'address',
    place,
    isArray: false,
    type: pointerTo(place.type),
    at,
    cost: place.cost,
  };
}

/** It points at a dummy value, since code that uses it must be translated even if it never runs. */
export function nullPointer(type: Pointer, at: Site): Expr {
  const place = constant(type.element, 0, at);
  return { kind: 'address', place, isArray: false, isNull: true, type, at, cost: CHEAP };
}

/** An array as a pointer to its first element. */
export function decay(place: Expr, element: Expr['type']): Expr {
  const { at, cost } = place;
  return { kind: 'address', place, isArray: true, type: pointerTo(element), at, cost };
}
