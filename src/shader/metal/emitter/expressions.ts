import { CHEAP, EFFECTFUL, everyNumber, type Expr, type ExprOf } from '../program';
import { fail } from '../refusal';
import { BOOL, isFloat, isSigned, numeric, type Numeric, SCALAR_BITS, UINT, VOID } from '../types';
import { emitCall } from './calls';
import { call, type Code, infix, prefix } from './code';
import { emitLargeCopy } from './copies';
import { floatFunction } from './floats';
import { emitIntrinsic } from './intrinsics';
import { runTimeLane } from './lanes';
import { literal } from './literals';
import { numericName } from './module';
import { emitPlace, emitStore, isMultiple, placeCode } from './places';
import { emitStatements } from './statements';
import { asIntegerElement } from './tables';
import type { Writer } from './writer';

export function emitOperands(w: Writer, operands: Expr[]): Code[] {
  return w.inOrder(operands, (operand) => emitValue(w, operand));
}

/** Operands for an operation that was not folded here, and that WGSL must not fold either. */
export function emitRuntimeOperands(w: Writer, operands: Expr[]): Code[] {
  const codes = emitOperands(w, operands);
  const [first] = codes;
  if (first && codes.every((code) => code.isConstant))
    codes[0] = w.atRunTime(first, (operands[0] as Expr).type);
  return codes;
}

function emitSides(w: Writer, { operator, left, right }: ExprOf<'binary'>): [Code, Code] {
  const [first, second] = emitRuntimeOperands(w, [left, right]) as [Code, Code];
  const isShift = operator === '<<' || operator === '>>';
  const isLegal = (lane: number) => (isShift ? lane < 32 : lane !== 0);
  const isRisky =
    (isShift || '/%'.includes(operator)) &&
    (right.value === undefined || !everyNumber(right.value, isLegal));
  // A bare literal on the left of a shift has nothing to take its type from.
  const typed = isShift && /^-?\d+$/.test(first.text) ? call('i32', [first]) : first;
  return [typed, isRisky ? w.atRunTime(second, right.type) : second];
}

function emitLogical(w: Writer, { operator, left, right }: ExprOf<'binary'>): Code {
  const first = emitValue(w, left);
  const [second, lines] = w.capture(() => emitValue(w, right));
  if (!lines.length && right.cost !== EFFECTFUL) return infix(first, operator, second);
  const result = w.declare('var', 'holds', first);
  w.block(`if ${operator === '&&' ? '' : '!'}${result.text}`, () => {
    w.append(lines);
    w.line(`${result.text} = ${second.text};`);
  });
  return result;
}

function emitBranches(
  w: Writer,
  { test, yes, no }: ExprOf<'conditional'>,
  write: (side: Expr) => void,
): void {
  w.block(`if ${emitValue(w, test).text}`, () => {
    write(yes);
    const [, lines] = w.capture(() => write(no));
    if (lines.length) w.line('} else {');
    w.append(lines);
  });
}

function emitConditional(w: Writer, expr: ExprOf<'conditional'>): Code {
  const { test, yes, no, type, at } = expr;
  if (
    expr.cost !== EFFECTFUL &&
    yes.cost === CHEAP &&
    no.cost === CHEAP &&
    type.kind === 'numeric'
  ) {
    return call('select', emitRuntimeOperands(w, [no, yes, test]));
  }
  const result = w.declare('var', 'chosen', literal(w.module, type, 0, at));
  emitBranches(w, expr, (side) => w.line(`${result.text} = ${emitValue(w, side).text};`));
  return result;
}

function emitConversion(w: Writer, operand: Expr, to: Numeric): Code {
  const from = operand.type as Numeric;
  const bits = SCALAR_BITS[to.scalar];
  const isNarrow = bits < 32 && to.scalar !== 'bool' && !isFloat(to.scalar);
  const steps = isNarrow && isFloat(from.scalar) ? [from, numeric('int', to.size), to] : [from, to];
  let code = w.atRunTime(emitValue(w, operand), from);
  steps.map(numericName).reduce((current, next) => {
    const cutsFraction = /f/.test(current) && !/f|bool/.test(next);
    const name = /u/.test(next) ? 'to_uint' : 'to_int';
    if (next !== current)
      code = call(cutsFraction ? floatFunction(w, name, to.size) : next, [code]);
    return next;
  });
  if (!isNarrow || from.scalar === to.scalar || from.scalar === 'bool') return code;
  const amount = (value: number) =>
    literal(w.module, numeric(UINT.scalar, to.size), value, operand.at);
  if (!isSigned(to.scalar)) return infix(code, '&', amount(2 ** bits - 1));
  return infix(infix(code, '<<', amount(32 - bits)), '>>', amount(32 - bits));
}

function emitAssignment(w: Writer, { target, source }: ExprOf<'assign'>): void {
  if (emitLargeCopy(w, target, source)) return;
  const isCompound =
    source.kind === 'binary' &&
    source.left === target &&
    /^(?:[-+*/%&|^]|<<|>>)$/.test(source.operator);
  if (!isCompound || isMultiple(target) || runTimeLane(target))
    return emitStore(w, target, emitValue(w, source));
  const [left, right] = emitSides(w, source);
  w.line(`${left.text} ${source.operator}= ${right.text};`);
}

function emitForm(w: Writer, expr: Expr): Code {
  const { value, type, at } = expr;
  const isNamed = expr.kind === 'variable' || (type.kind === 'array' && expr.kind !== 'constant');
  if (value !== undefined && !isNamed) return literal(w.module, type, value, at);
  switch (expr.kind) {
    case 'variable':
      return {
        ...placeCode(emitPlace(w, expr)),
        isStable: expr.variable.storage !== 'reference' && !expr.variable.written,
      };
    case 'member':
    case 'swizzle':
    case 'address':
      return placeCode(emitPlace(w, expr));
    case 'index': {
      const integer = type === BOOL && asIntegerElement(expr);
      const code = placeCode(emitPlace(w, integer || expr));
      return integer ? call('bool', [code]) : code;
    }
    case 'unary':
      return prefix(expr.operator, w.atRunTime(emitValue(w, expr.operand), type));
    case 'binary': {
      if (expr.operator === '&&' || expr.operator === '||') return emitLogical(w, expr);
      const [left, right] = emitSides(w, expr);
      return infix(left, expr.operator, right);
    }
    case 'conditional':
      return emitConditional(w, expr);
    case 'convert':
      return emitConversion(w, expr.operand, type as Numeric);
    case 'construct': {
      const args = emitOperands(w, expr.args);
      return {
        ...call(w.module.type(type), args),
        isConstant: args.every((arg) => arg.isConstant),
      };
    }
    case 'assign':
      emitAssignment(w, expr);
      return emitValue(w, expr.target);
    case 'sequence':
      emitStatements(w, expr.statements);
      return emitValue(w, expr.result);
    case 'call':
      return emitCall(w, expr);
    case 'intrinsic': {
      const code = emitIntrinsic(w, expr);
      if (type !== VOID) return code;
      w.line(`${code.text};`);
      return literal(w.module, VOID, 0, at);
    }
    default:
      return fail('braces cannot be used here', at);
  }
}

export function emitValue(w: Writer, expr: Expr): Code {
  w.depth.enter(expr.at);
  w.module.spend(1, expr.at);
  const code = emitForm(w, expr);
  w.depth.leave();
  return code;
}

/** Without threadgroup variables a barrier has no effect, but WGSL still limits its position. */
function isNeedlessBarrier({ module }: Writer, expr: Expr): boolean {
  return (
    expr.kind === 'intrinsic' &&
    expr.name === 'threadgroup_barrier' &&
    !module.program.globals.some(({ storage }) => storage === 'threadgroup')
  );
}

/** Evaluates an expression only for its side effects. */
export function emitEffects(w: Writer, expr: Expr): void {
  if (expr.cost !== EFFECTFUL || isNeedlessBarrier(w, expr)) return;
  if (expr.kind === 'assign') emitAssignment(w, expr);
  else if (expr.kind === 'conditional') emitBranches(w, expr, (side) => emitEffects(w, side));
  else if (expr.kind === 'sequence') {
    emitStatements(w, expr.statements);
    emitEffects(w, expr.result);
  } else {
    const code = emitValue(w, expr);
    if (!code.isStable) w.line(`${expr.kind === 'call' ? '' : '_ = '}${code.text};`);
  }
}
