/** Builds values from parts: `{...}`, `T(...)`, and the default value of a variable. */
import type { Expr, ExprOf, Label, Statement } from '../program';
import { fail, limitPieces, type Site, unsupported } from '../refusal';
import {
  INT,
  isScalar,
  LIST,
  type Matrix,
  numeric,
  type Numeric,
  partTypes,
  sameType,
  type Struct,
  type Type,
} from '../types';
import { callBest } from './calls';
import { coerce, convert, convertMatrix, customConversion, PRICE, priceOf } from './conversions';
import { constant, construct, costOf, sequence, swizzle, temporary, valuesOf } from './nodes';
import type { Context } from './scope';
import { fromString, isString } from './strings';
import { arrayOf } from './type-names';

export function listOf(args: Expr[], at: Site, labels: Label[] = []): ExprOf<'list'> {
  return { kind: 'list', args, labels, type: LIST, at, cost: costOf(args) };
}

export function defaultValue(context: Context, type: Type, at: Site): Expr {
  if (type.kind === 'struct' && type.constructors.some(({ defaults }) => defaults.every(Boolean))) {
    return callBest(context, type.constructors, [], at);
  }
  return type.kind === 'struct' || type.kind === 'array'
    ? complete(context, type, [], at)
    : constant(type, 0, at);
}

/** An aggregate of the given parts, and of defaults for the rest. */
export function complete(
  context: Context,
  type: Type,
  given: (Expr | undefined)[],
  at: Site,
): Expr {
  const fields = type.kind === 'struct' ? type.fields : [];
  let filler =
    type.kind === 'array' && given.length < type.length
      ? defaultValue(context, type.element, at)
      : undefined;
  if (filler?.value === 0 && !given.length) return constant(type, 0, at);
  context.unit.partsFilled += type.kind === 'array' ? type.length : fields.length;
  limitPieces(context.unit.partsFilled, at);
  const parts = partTypes(type).map((part, i) => {
    const known = given[i] ?? fields[i]?.initial;
    if (known) return known;
    if (filler?.type !== part) filler = defaultValue(context, part, at);
    return filler;
  });
  return parts.every((part) => part.value === 0)
    ? constant(type, 0, at)
    : construct(type, parts, at);
}

/** Walks the items in one pair of braces. An inner aggregate may omit its own braces. */
class Items {
  private next = 0;

  constructor(
    private readonly context: Context,
    private readonly list: ExprOf<'list'>,
  ) {}

  get upcoming(): Expr | undefined {
    return this.list.args[this.next];
  }

  take(type: Type): Expr {
    const item = this.upcoming as Expr;
    if (isString(item, type)) {
      this.next++;
      return fromString(item, type);
    }
    const isAggregate =
      type.kind === 'array' ||
      (type.kind === 'struct' && type.fields.length > 0 && !type.constructors.length);
    if (isAggregate && priceOf(item, type) === PRICE.none) return this.fill(type, false);
    this.next++;
    return coerce(this.context, item, type);
  }

  fill(type: Type, ownsBraces: boolean): Expr {
    const types = partTypes(type);
    const parts: Expr[] = [];
    for (let i = 0; this.upcoming; i++) {
      const label = this.list.labels[this.next];
      if (label !== undefined && !ownsBraces && i > 0) break;
      if (label !== undefined && ownsBraces) i = labelIndex(type, label, this.upcoming.at);
      const part = types[i];
      if (!part) break;
      parts[i] = this.take(part);
    }
    return complete(this.context, type, parts, this.list.at);
  }
}

function labelIndex(type: Type, name: string | number, at: Site): number {
  if (typeof name === 'number' && type.kind === 'array') return name;
  const index = type.kind === 'struct' ? type.fields.findIndex((field) => field.name === name) : -1;
  return index >= 0 ? index : fail(`${type.name} has no member '${name}'`, at);
}

/** `T name = initial`. */
export function initialize(context: Context, type: Type, initial: Expr): Expr {
  if (initial.kind !== 'list') {
    return isString(initial, type) ? fromString(initial, type) : coerce(context, initial, type);
  }
  const { args, at } = initial;
  const [first] = args;
  if (!first) return defaultValue(context, type, at);
  const isWhole = args.length === 1 && initial.labels[0] === undefined;
  if (isWhole && (sameType(first.type, type) || isString(first, type)))
    return initialize(context, type, first);
  const isAggregate =
    type.kind === 'array' || (type.kind === 'struct' && !type.constructors.length);
  if (!isAggregate && initial.labels.some((label) => label !== undefined)) {
    fail(`${type.name} takes its parts in order, without designators`, at);
  }
  if (type.kind === 'numeric' && args.every((arg) => isScalar(arg.type))) {
    const missing = Math.max(0, type.size - args.length);
    return cast(context, type, args.concat(Array<Expr>(missing).fill(constant(INT, 0, at))), at);
  }
  if (!isAggregate) return cast(context, type, args, at);
  // metal::array is a struct around an array, so it is often written with two pairs of braces.
  if (isWhole && first.kind === 'list' && type.kind === 'array' && type.isWrapped) {
    return initialize(context, { ...type, isWrapped: false }, first);
  }
  const items = new Items(context, initial);
  const result = items.fill(type, true);
  if (items.upcoming) fail(`too many initial values for ${type.name}`, items.upcoming.at);
  return result;
}

/** `T name[] = initial`. */
export function initializeUnsized(context: Context, element: Type, initial: Expr): Expr {
  const [only = initial] = initial.kind === 'list' && initial.args.length === 1 ? initial.args : [];
  if (only.type.kind === 'array' && isScalar(element)) {
    return initialize(context, arrayOf(element, only.type.length, initial.at), only);
  }
  if (initial.kind !== 'list') fail('an array takes its initial values in braces', initial.at);
  if (initial.labels.some((label) => label !== undefined)) {
    fail('an array with designators needs its size', initial.at);
  }
  const items = new Items(context, initial);
  const parts: Expr[] = [];
  while (items.upcoming) parts.push(items.take(element));
  return construct(arrayOf(element, parts.length, initial.at), parts, initial.at);
}

function firstLanes(expr: Expr, size: number): Expr {
  const isLonger = expr.type.kind === 'numeric' && expr.type.size > size;
  return isLonger ? swizzle(expr, [0, 1, 2].slice(0, size), expr.at) : expr;
}

function castNumeric(context: Context, type: Numeric, args: Expr[], at: Site): Expr {
  const [first] = args;
  if (first && args.length === 1) {
    const source = type.size > 1 ? firstLanes(first, type.size) : first;
    return asValue(coerce(context, source, type, true), at);
  }
  if (type.size === 1) fail(`${type.name} takes one value, not ${args.length}`, at);
  const parts = args.map((arg) =>
    coerce(context, arg, numeric(type.scalar, arg.type.kind === 'numeric' ? arg.type.size : 1)),
  );
  const count = parts.reduce((sum, part) => sum + (part.type as Numeric).size, 0);
  if (count !== type.size) fail(`${type.name} takes ${type.size} component(s), not ${count}`, at);
  return construct(type, parts, at);
}

/** `float(x)` is a copy, even if x is already a float. */
function asValue(expr: Expr, at: Site): Expr {
  const { type, cost, value } = expr;
  return value === undefined ? { kind: 'convert', operand: expr, type, at, cost } : { ...expr, at };
}

function castMatrix(context: Context, type: Matrix, args: Expr[], at: Site): Expr {
  const { element, length } = type;
  const [first] = args;
  const scalar = numeric(element.scalar);
  const before: Statement[] = [];
  let lanes: Expr[];
  if (first?.type.kind === 'matrix' && args.length === 1 && first.type.length >= length) {
    return convertMatrix(first, type, (column) =>
      convert(firstLanes(column, element.size), element),
    );
  } else if (first && args.length === 1 && isScalar(first.type)) {
    const diagonal = temporary(convert(first, scalar), before);
    const zero = constant(scalar, 0, at);
    lanes = partTypes(type).flatMap((_, x) =>
      partTypes(element).map((_, y) => (x === y ? diagonal : zero)),
    );
  } else if (args.length === length && !args.every((arg) => isScalar(arg.type))) {
    return construct(
      type,
      args.map((arg) => coerce(context, arg, element)),
      at,
    );
  } else {
    lanes = args.flatMap((arg) => {
      if (arg.type.kind !== 'numeric' || arg.type.size === 1) return coerce(context, arg, scalar);
      const held = temporary(arg, before);
      return partTypes(arg.type).map((_, i) => convert(swizzle(held, [i], at), scalar));
    });
  }
  const { size } = element;
  if (lanes.length !== length * size) {
    fail(
      `${type.name} takes ${length} columns or ${length * size} components, not ${lanes.length} components`,
      at,
    );
  }
  const columns = partTypes(type).map((_, x) =>
    construct(element, lanes.slice(x * size, (x + 1) * size), at),
  );
  return sequence(before, construct(type, columns, at));
}

function castStruct(context: Context, type: Struct, args: Expr[], at: Site): Expr {
  const [first] = args;
  if (
    first &&
    args.length === 1 &&
    (first.type === type || customConversion(first.type, type, true))
  ) {
    return coerce(context, first, type, true);
  }
  if (type.constructors.length) return callBest(context, type.constructors, args, at);
  return initialize(context, type, listOf(args, at));
}

function makeSampler(type: Type, args: Expr[], at: Site): Expr {
  const options = args.filter((arg) => arg.type.kind !== 'option').map((arg) => convert(arg, type));
  const bits = valuesOf(options) ?? fail("a sampler's options must be constants", at);
  return constant(
    type,
    (bits as number[]).reduce((all, option) => all | option, 0),
    at,
  );
}

/** `T(args)`, and every other form of cast. */
export function cast(context: Context, type: Type, args: Expr[], at: Site): Expr {
  const [first] = args;
  if (type.kind === 'void')
    return sequence(
      args.map((expr) => ({ kind: 'evaluate', expr, at })),
      constant(type, 0, at),
    );
  if (type.kind === 'struct' && !type.extent) fail(`${type.name} is not defined yet`, at);
  if (!first) return defaultValue(context, type, at);
  if (first.kind === 'list' && args.length === 1) return initialize(context, type, first);
  switch (type.kind) {
    case 'numeric':
      return castNumeric(context, type, args, at);
    case 'matrix':
      return castMatrix(context, type, args, at);
    case 'struct':
      return castStruct(context, type, args, at);
    case 'array':
      return initialize(context, type, listOf(args, at));
    case 'pointer':
      return unsupported('pointer casts are', 'use as_type on the value', at);
    default:
      if (args.length === 1 && first.type.kind !== 'option') return convert(first, type);
      return type.kind === 'sampler'
        ? makeSampler(type, args, at)
        : fail(`${type.name} cannot be constructed`, at);
  }
}
