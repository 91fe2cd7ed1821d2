/** Builds expressions from operands that already have the right types, folding constants. */
import {
  CHEAP,
  EFFECTFUL,
  type Expr,
  lanesOf,
  partOf,
  type Statement,
  type Value,
  type Variable,
} from '../program';
import type { Site } from '../refusal';
import { type Field, numeric, type Numeric, type Struct, type Type } from '../types';

export function costOf(operands: Expr[]): number {
  let cost = CHEAP;
  for (const operand of operands) if (operand.cost > cost) cost = operand.cost;
  return cost;
}

export function valuesOf(operands: Expr[]): Value[] | undefined {
  const values = operands.map((operand) => operand.value);
  return values.includes(undefined) ? undefined : (values as Value[]);
}

export function constant(type: Type, value: Value, at: Site): Expr {
  return { kind: 'constant', type, value, at, cost: CHEAP };
}

export function newVariable(name: string, type: Type, at: Site): Variable {
  return { name, type, at, storage: 'local', readonly: false, written: false };
}

export function reference(variable: Variable, at: Site): Expr {
  return {
    kind: 'variable',
    variable,
    type: variable.type,
    value: variable.value,
    at,
    cost: CHEAP,
  };
}

export function member(base: Expr, field: Field, at: Site): Expr {
  const value = base.value && partOf(base.value, (base.type as Struct).fields.indexOf(field));
  return { kind: 'member', base, field, type: field.type, value, at, cost: base.cost };
}

export function swizzle(base: Expr, lanes: number[], at: Site): Expr {
  const type = numeric((base.type as Numeric).scalar, lanes.length);
  const { value } = base;
  if (value !== undefined) {
    const picked = lanes.map((lane) => partOf(value, lane));
    return constant(type, type.size > 1 ? picked : partOf(picked, 0), at);
  }
  if (base.kind !== 'swizzle') return { kind: 'swizzle', base, lanes, type, at, cost: base.cost };
  return { ...base, lanes: lanes.map((lane) => base.lanes[lane] as number), type, at };
}

export function construct(type: Type, args: Expr[], at: Site): Expr {
  if (!valuesOf(args)) return { kind: 'construct', args, type, at, cost: costOf(args) };
  if (type.kind !== 'numeric') return constant(type, valuesOf(args) as Value, at);
  const lanes = args.flatMap(({ value = 0, type }) => lanesOf(value, (type as Numeric).size));
  return constant(type, lanes.length > 1 ? lanes : partOf(lanes, 0), at);
}

export function intrinsic(name: string, type: Type, args: Expr[], at: Site): Expr {
  return { kind: 'intrinsic', name, args, type, at, cost: costOf(args) };
}

export function assignment(target: Expr, source: Expr, at: Site): Expr {
  return { kind: 'assign', target, source, type: target.type, at, cost: EFFECTFUL };
}

export function evaluate(expr: Expr): Statement {
  return { kind: 'evaluate', expr, at: expr.at };
}

export function sequence(statements: Statement[], result: Expr): Expr {
  if (!statements.length) return result;
  return {
    kind: 'sequence',
    statements,
    result,
    type: result.type,
    at: result.at,
    cost: EFFECTFUL,
  };
}

/** Evaluates an expression once, in a statement added to `before`. Returns its variable. */
export function temporary(initial: Expr, before: Statement[], name = 'tmp'): Expr {
  if (initial.value !== undefined) return initial;
  const { type, at } = initial;
  const variable = { ...newVariable(name, type, at), readonly: true };
  before.push({ kind: 'declare', variable, initial, at });
  return reference(variable, at);
}
