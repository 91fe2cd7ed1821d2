import type { Expr, Routine, Statement } from '../program';
import { fail } from '../refusal';
import {
  BOOL,
  isFloat,
  isScalar,
  isWide,
  type Matrix,
  numeric,
  type Numeric,
  partTypes,
  sameType,
  type Scalar,
  SCALAR_BITS,
  SCALARS,
  type Type,
  INT,
} from '../types';
import { invoke } from './calls';
import { foldConversion } from './folding';
import { initialize } from './initializers';
import { constant, construct, intrinsic, sequence, temporary } from './nodes';
import { decay, nullPointer, subscript } from './places';
import type { Context } from './scope';

/** The price of each kind of implicit conversion, by which overloads are ranked. */
export const PRICE = {
  exact: 0,
  promotion: 1,
  scalar: 2,
  splat: 10,
  vector: 20,
  custom: 40,
  none: Infinity,
};

export function promoted(scalar: Scalar): Scalar {
  return !isFloat(scalar) && SCALAR_BITS[scalar] < 32 ? 'int' : scalar;
}

export function higher(a: Scalar, b: Scalar): Scalar {
  return SCALARS.indexOf(a) > SCALARS.indexOf(b) ? a : b;
}

/** Where C++ would call two conversions equally good, the one that loses less wins. */
function scalarPrice(from: Scalar, to: Scalar): number {
  if (from === to || to === promoted(from) || (from === 'half' && to === 'float'))
    return PRICE.promotion;
  return (
    PRICE.scalar + Number(isFloat(from) !== isFloat(to)) + Number(to === 'half' || to === 'bool')
  );
}

function standardPrice(from: Type, to: Type): number {
  if (sameType(from, to)) return PRICE.exact;
  if (from.kind === 'numeric' && to.kind === 'numeric') {
    const price = scalarPrice(from.scalar, to.scalar) + (to.scope ? PRICE.vector : 0);
    if (from.size === 1) return price + (to.size > 1 ? PRICE.splat : 0);
    // Metal requires a cast between vector types. Here half is float, so it is safe to allow.
    return from.size === to.size ? price + PRICE.vector : PRICE.none;
  }
  if (from.kind === 'matrix' && to.kind === 'matrix' && from.length === to.length) {
    return standardPrice(from.element, to.element);
  }
  if (from.kind === 'null' && to.kind === 'pointer') return PRICE.promotion;
  const decays =
    from.kind === 'array' && to.kind === 'pointer' && sameType(from.element, to.element);
  return decays ? PRICE.exact : PRICE.none;
}

/** The user's constructor or conversion operator that turns one type into the other. */
export function customConversion(from: Type, to: Type, isCast = false): Routine | undefined {
  const constructors = (to.kind === 'struct' ? to.constructors : [])
    .filter(({ parameters, defaults }) => parameters.length && defaults.slice(1).every(Boolean))
    .map((routine) => ({
      routine,
      price: standardPrice(from, routine.parameters[0]?.type as Type),
    }));
  const operators = (from.kind === 'struct' ? from.conversions : []).map((routine) => ({
    routine,
    price: standardPrice(routine.result, to),
  }));
  return [...constructors, ...operators]
    .filter(({ routine, price }) => price < PRICE.none && (isCast || !routine.isExplicit))
    .sort((a, b) => a.price - b.price)[0]?.routine;
}

export function priceOf(expr: Expr, to: Type): number {
  if (expr.kind === 'list') {
    if (to.kind === 'numeric') return to.size === expr.args.length ? PRICE.promotion : PRICE.custom;
    return 'length' in to || to.kind === 'struct' ? PRICE.splat : PRICE.none;
  }
  const price = standardPrice(expr.type, to);
  return price === PRICE.none && customConversion(expr.type, to) ? PRICE.custom : price;
}

function convertNumeric(expr: Expr, from: Numeric, to: Numeric): Expr {
  const { at, value, cost } = expr;
  if (from.size < to.size) return construct(to, [convert(expr, numeric(to.scalar))], at);
  if (value !== undefined) {
    return constant(
      to,
      from.scalar === to.scalar ? value : foldConversion(value, from.scalar, to),
      at,
    );
  }
  if (isWide(from.scalar) === isWide(to.scalar))
    return { kind: 'convert', operand: expr, type: to, at, cost };
  if (isWide(to.scalar)) {
    const source = isFloat(from.scalar) ? 'float' : promoted(from.scalar);
    return intrinsic(`${source}_to_long`, to, [convert(expr, numeric(source))], at);
  }
  const target = isFloat(to.scalar) ? 'float' : to.scalar === 'bool' ? 'bool' : 'uint';
  const name = `${target === 'float' ? from.scalar : 'long'}_to_${target}`;
  return convert(intrinsic(name, numeric(target), [expr], at), to);
}

/** Takes the top left of a matrix, in another precision or size. */
export function convertMatrix(expr: Expr, to: Matrix, column: (source: Expr) => Expr): Expr {
  const before: Statement[] = [];
  const source = temporary(expr, before);
  const columns = partTypes(to).map((_, i) =>
    column(subscript(source, constant(INT, i, expr.at), expr.at)),
  );
  return sequence(before, construct(to, columns, expr.at));
}

/** A built-in conversion. */
export function convert(expr: Expr, to: Type): Expr {
  const from = expr.type;
  if (from.kind !== 'list' && sameType(from, to)) return expr;
  if (standardPrice(from, to) === PRICE.none)
    fail(`cannot convert ${from.name} to ${to.name}`, expr.at);
  if (to.kind === 'pointer')
    return from.kind === 'null' ? nullPointer(to, expr.at) : decay(expr, to.element);
  if (to.kind === 'matrix') return convertMatrix(expr, to, (column) => convert(column, to.element));
  return convertNumeric(expr, from as Numeric, to as Numeric);
}

/** Any implicit conversion, including braces and the user's own conversions. */
export function coerce(context: Context, expr: Expr, to: Type, isCast = false): Expr {
  if (expr.kind === 'list') return initialize(context, to, expr);
  const custom =
    standardPrice(expr.type, to) === PRICE.none && customConversion(expr.type, to, isCast);
  return convert(custom ? invoke(context, custom, [expr], expr.at) : expr, to);
}

export function toCondition(context: Context, expr: Expr): Expr {
  if (expr.type.kind === 'numeric' && !isScalar(expr.type)) {
    fail(`a condition must be a scalar, not ${expr.type.name}: use any() or all()`, expr.at);
  }
  if (expr.type.kind === 'pointer') return intrinsic('is_pointing', BOOL, [expr], expr.at);
  return coerce(context, expr, BOOL, true);
}

/** The common type of these scalars and vectors, or undefined if the vectors' sizes differ. */
export function commonType(types: Numeric[]): Numeric | undefined {
  const vectors = types.filter((type) => type.size > 1);
  const size = vectors[0]?.size ?? 1;
  if (vectors.some((type) => type.size !== size)) return undefined;
  const overall = types.map((type) => type.scalar).reduce(higher);
  if (size === 1) return numeric(overall);
  // A scalar takes the vector's element type, unless that would drop its fraction.
  const element = vectors.map((type) => type.scalar).reduce(higher);
  const widens = element === 'bool' || (isFloat(overall) && !isFloat(element));
  return numeric(widens && !isWide(overall) ? overall : element, size);
}
