/** The built-in operators, with C++'s conversions. */
import { EFFECTFUL, type Expr, type Statement } from '../program';
import { fail, type Site } from '../refusal';
import {
  BOOL,
  INT,
  isFloat,
  isScalar,
  isWide,
  matrix,
  numeric,
  type Numeric,
  partTypes,
  sameType,
  type Type,
  UINT,
} from '../types';
import { coerce, commonType, convert, PRICE, priceOf, promoted, toCondition } from './conversions';
import { foldBinary, fromWords, mapLanes, toWords } from './folding';
import { padStrings } from './strings';
import { assignment, constant, costOf, evaluate, intrinsic, sequence, temporary } from './nodes';
import { markWritten, pin, refusePointerArithmetic, subscript } from './places';
import type { Context } from './scope';

const COMPARISONS = new Set(['<', '>', '<=', '>=', '==', '!=']);
const WIDE_NAMES: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'remainder',
  '<<': 'shift_left',
  '>>': 'shift_right',
};

function node(operator: string, type: Type, left: Expr, right: Expr, at: Site): Expr {
  const isFoldable =
    left.type.kind === 'numeric' && right.type.kind === 'numeric' && !isWide(left.type.scalar);
  if (isFoldable && left.value !== undefined && right.value !== undefined) {
    return constant(type, foldBinary(operator, type as Numeric, left.value, right.value), at);
  }
  return { kind: 'binary', operator, left, right, type, at, cost: Math.max(left.cost, right.cost) };
}

function refuseOperands(operator: string, operands: Expr[], at: Site, remedy = ''): never {
  if (operands.some(({ type }) => type.kind === 'pointer' || type.kind === 'array'))
    refusePointerArithmetic(at);
  fail(
    `'${operator}' cannot take ${operands.map(({ type }) => type.name).join(' and ')}${remedy}`,
    at,
  );
}

function wideBinary(operator: string, type: Numeric, left: Expr, right: Expr, at: Site): Expr {
  const args = [convert(left, type), convert(right, /<<|>>/.test(operator) ? UINT : type)];
  if (COMPARISONS.has(operator)) {
    return node(
      operator,
      BOOL,
      intrinsic(`${type.scalar}_compare`, INT, args, at),
      constant(INT, 0, at),
      at,
    );
  }
  const name = WIDE_NAMES[operator];
  if (!name) return node(operator, type, convert(left, type), convert(right, type), at);
  return intrinsic(`${/[/%>]/.test(operator) ? type.scalar : 'long'}_${name}`, type, args, at);
}

function numericBinary(operator: string, left: Expr, right: Expr, at: Site): Expr {
  const types = [left.type, right.type] as [Numeric, Numeric];
  const common = commonType(types) ?? refuseOperands(operator, [left, right], at);
  const { size } = common;
  const isShift = operator === '<<' || operator === '>>';
  const isBitwise = '&|^'.includes(operator);
  if (isFloat(common.scalar) && (isShift || isBitwise || operator === '%')) {
    refuseOperands(operator, [left, right], at, operator === '%' ? ': use fmod' : '');
  }
  const element = isShift && (size === 1 || types[0].size > 1) ? types[0].scalar : common.scalar;
  const scalar = promoted(element);
  if (isWide(scalar)) return wideBinary(operator, numeric(scalar), left, right, at);
  const type = numeric(scalar, size);
  if (COMPARISONS.has(operator)) {
    return node(operator, numeric('bool', size), convert(left, type), convert(right, type), at);
  }
  // WGSL can mix scalars and vectors only in arithmetic.
  const operand = (expr: Expr) =>
    convert(expr, isShift || isBitwise ? type : numeric(scalar, (expr.type as Numeric).size));
  const second = isShift ? convert(right, numeric('uint', size)) : operand(right);
  const result = node(operator, type, operand(left), second, at);
  // Vectors of small integers are not promoted.
  return size > 1 && (element !== 'bool' || isBitwise)
    ? convert(result, numeric(element, size))
    : result;
}

function productType(a: Type, b: Type): Type | undefined {
  if (a.kind === 'numeric' && b.kind === 'matrix') {
    return a.size === 1
      ? b
      : a.size === b.element.size
        ? numeric(b.element.scalar, b.length)
        : undefined;
  }
  if (a.kind !== 'matrix') return undefined;
  if (b.kind === 'numeric') return b.size === 1 ? a : b.size === a.length ? a.element : undefined;
  const fits = b.kind === 'matrix' && b.element.size === a.length;
  return fits ? matrix(a.element.scalar, b.length, a.element.size) : undefined;
}

function matricesEqual(left: Expr, right: Expr, at: Site): Expr {
  const before: Statement[] = [];
  const [a, b] = [temporary(left, before), temporary(right, before)];
  const columns = partTypes(left.type).map((_, i) => {
    const index = constant(INT, i, at);
    return intrinsic(
      'all',
      BOOL,
      [numericBinary('==', subscript(a, index, at), subscript(b, index, at), at)],
      at,
    );
  });
  return sequence(
    before,
    columns.reduce((all, column) => node('&&', BOOL, all, column, at)),
  );
}

function matrixBinary(operator: string, left: Expr, right: Expr, at: Site): Expr {
  const toFloat = (expr: Expr) =>
    expr.type.kind === 'numeric' ? convert(expr, numeric('float', expr.type.size)) : expr;
  const product = operator === '*' && productType(left.type, right.type);
  if (product) return node('*', product, toFloat(left), toFloat(right), at);
  if (operator === '/' && isScalar(right.type)) {
    return node(
      '*',
      left.type,
      left,
      numericBinary('/', constant(INT, 1, at), toFloat(right), at),
      at,
    );
  }
  if (left.type.kind === right.type.kind && priceOf(right, left.type) < PRICE.none) {
    if (operator === '+' || operator === '-') return node(operator, left.type, left, right, at);
    if (operator === '==') return matricesEqual(left, right, at);
    if (operator === '!=') return unary('!', matricesEqual(left, right, at), at);
  }
  refuseOperands(operator, [left, right], at);
}

function logical(context: Context, operator: string, left: Expr, right: Expr, at: Site): Expr {
  const size = Math.max(
    ...[left, right].map(({ type }) => (type.kind === 'numeric' ? type.size : 1)),
  );
  if (size > 1) {
    const type = numeric('bool', size);
    return node(operator.slice(1), type, convert(left, type), convert(right, type), at);
  }
  const [first, second] = [toCondition(context, left), toCondition(context, right)];
  if (first.value === undefined) return node(operator, BOOL, first, second, at);
  return Boolean(first.value) === (operator === '&&') ? second : first;
}

/** In arithmetic, a struct with a conversion operator is first converted by that operator. */
function unwrap(context: Context, expr: Expr): Expr {
  const conversion =
    expr.type.kind === 'struct' && expr.type.conversions.find((routine) => !routine.isExplicit);
  return conversion ? coerce(context, expr, conversion.result) : expr;
}

export function binary(
  context: Context,
  operator: string,
  first: Expr,
  second: Expr,
  at: Site,
): Expr {
  if (operator === '&&' || operator === '||') return logical(context, operator, first, second, at);
  const [left, right] = [unwrap(context, first), unwrap(context, second)];
  const [a, b] = [left.type.kind, right.type.kind];
  if (a === 'numeric' && b === 'numeric') return numericBinary(operator, left, right, at);
  if (a === 'matrix' || b === 'matrix') return matrixBinary(operator, left, right, at);
  if ([a, b].sort().join() === 'null,pointer' && (operator === '==' || operator === '!=')) {
    const points = toCondition(context, a === 'null' ? right : left);
    return operator === '!=' ? points : unary('!', points, at);
  }
  // The flags of a barrier.
  return a === 'option' && b === 'option' && operator === '|'
    ? left
    : refuseOperands(operator, [left, right], at);
}

export function unary(operator: string, operand: Expr, at: Site): Expr {
  const { type, cost } = operand;
  if (type.kind === 'matrix' && '+-'.includes(operator)) {
    return matrixBinary('*', operand, constant(INT, operator === '-' ? -1 : 1, at), at);
  }
  if (type.kind !== 'numeric' || (operator === '~' && isFloat(type.scalar)))
    refuseOperands(operator, [operand], at);
  const isNot = operator === '!' || (operator === '~' && type.scalar === 'bool' && type.size > 1);
  const inner = convert(operand, numeric(isNot ? 'bool' : promoted(type.scalar), type.size));
  const working = inner.type as Numeric;
  const { value } = inner;
  let result: Expr;
  if (operator === '+') result = inner;
  else if (value !== undefined && isWide(working.scalar)) {
    result = constant(
      working,
      toWords(operator === '-' ? -fromWords(value) : ~fromWords(value)),
      at,
    );
  } else if (value !== undefined) {
    result = constant(
      working,
      mapLanes(working, [value], (x) => (isNot ? 1 - x : operator === '-' ? -x : ~x)),
      at,
    );
  } else if (operator === '-' && (working.scalar === 'uint' || isWide(working.scalar))) {
    result = numericBinary('-', constant(INT, 0, at), inner, at);
  } else
    result = {
      kind: 'unary',
      operator: isNot ? '!' : operator,
      operand: inner,
      type: working,
      at,
      cost,
    };
  return type.size > 1 && !isNot && type.scalar !== 'bool' ? convert(result, type) : result;
}

function branchType(yes: Expr, no: Expr): Type | undefined {
  if (sameType(yes.type, no.type)) return yes.type;
  if (yes.type.kind !== 'numeric' || no.type.kind !== 'numeric') {
    return priceOf(no, yes.type) < PRICE.none
      ? yes.type
      : priceOf(yes, no.type) < PRICE.none
        ? no.type
        : undefined;
  }
  const common = commonType([yes.type, no.type]);
  return common?.size === 1 ? numeric(promoted(common.scalar)) : common;
}

export function conditional(
  context: Context,
  condition: Expr,
  sides: [Expr, Expr],
  at: Site,
): Expr {
  const [first, second] = padStrings(sides) as [Expr, Expr];
  const type = branchType(first, second);
  if (!type || type.kind === 'list')
    fail(`the two sides of '?:' differ: ${first.type.name} and ${second.type.name}`, at);
  if (type.kind === 'pointer')
    fail("choosing between pointers with '?:' is not supported: use an if statement", at);
  if (
    condition.type.kind === 'numeric' &&
    condition.type.size > 1 &&
    type.kind === 'numeric' &&
    !isWide(type.scalar)
  ) {
    const { size } = condition.type;
    const each = numeric(type.scalar, size);
    return intrinsic(
      'select',
      each,
      [convert(second, each), convert(first, each), convert(condition, numeric('bool', size))],
      at,
    );
  }
  const test = toCondition(context, condition);
  const [yes, no] = [coerce(context, first, type), coerce(context, second, type)];
  if (test.value !== undefined) return test.value ? yes : no;
  return { kind: 'conditional', test, yes, no, type, at, cost: costOf([test, yes, no]) };
}

/** `target = source`, or `target op= source`. The right side is evaluated first. */
export function assign(
  context: Context,
  operator: string,
  target: Expr,
  source: Expr,
  at: Site,
): Expr {
  const before: Statement[] = [];
  const isHeld =
    source.kind !== 'list' &&
    (operator ? source.cost === EFFECTFUL || target.cost > 0 : target.cost > 0);
  if (target.kind === 'conditional') {
    const held = temporary(operator ? source : coerce(context, source, target.type), before);
    const [yes, no] = [
      assign(context, operator, target.yes, held, at),
      assign(context, operator, target.no, held, at),
    ];
    return sequence(before, { ...target, yes, no, cost: EFFECTFUL });
  }
  markWritten(context, target, at);
  const operand = isHeld && source.type.kind !== 'void' ? temporary(source, before) : source;
  const place = pin(target, before, source.cost === EFFECTFUL && !isHeld);
  const value = operator ? binary(context, operator, place, operand, at) : operand;
  return sequence(before, assignment(place, coerce(context, value, place.type), at));
}

/** `target++` or `target--`, when the old value is used. */
export function postfix(context: Context, operator: string, target: Expr, at: Site): Expr {
  markWritten(context, target, at);
  const before: Statement[] = [];
  const place = pin(target, before, false);
  const old = temporary(place, before, 'old');
  before.push(evaluate(assign(context, operator.slice(1), place, constant(INT, 1, at), at)));
  return sequence(before, old);
}
