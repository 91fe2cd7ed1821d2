/** Runs a `constexpr` function on constants, for use as an array size or a case label. */
import {
  type Expr,
  type ExprOf,
  partOf,
  type Routine,
  type Statement,
  type StatementOf,
  type Value,
  type Variable,
} from '../program';
import { isWide, type Numeric, partTypes, type Struct } from '../types';
import { convert } from './conversions';
import { foldBinary, FOLDED_FUNCTIONS, mapLanes } from './folding';
import { constant, construct, member, swizzle } from './nodes';
import { unary } from './operators';
import { subscript } from './places';
import type { Unit } from './scope';

/** The steps are counted over the whole shader. A call that exceeds a limit is left to the GPU. */
const [MOST_STEPS, DEEPEST] = [100_000, 60];

class NotConstant extends Error {}

function giveUp(): never {
  throw new NotConstant();
}

type Exit = StatementOf<'return' | 'break' | 'continue'> | undefined;

/** One call in progress. */
class Frame {
  private readonly values = new Map<Variable, Value>();

  constructor(
    private readonly unit: Unit,
    private depth: number,
  ) {}

  private call({ parameters, body }: Routine, args: Value[]): Value {
    parameters.forEach((parameter, i) => {
      if (parameter.storage === 'reference' && parameter.written) giveUp();
      this.values.set(parameter, args[i] as Value);
    });
    const exit = this.run(body ?? giveUp());
    return exit?.kind === 'return' && exit.result ? this.value(exit.result) : 0;
  }

  private spend(steps: number): void {
    if ((this.unit.stepsEvaluated += steps) > MOST_STEPS || this.depth > DEEPEST) giveUp();
  }

  private run(statements: Statement[]): Exit {
    this.depth++;
    let exit: Exit;
    for (const statement of statements) if ((exit = this.step(statement))) break;
    this.depth--;
    return exit;
  }

  private step(s: Statement): Exit {
    this.spend(1);
    if (s.kind === 'declare') this.values.set(s.variable, this.value(s.initial));
    else if (s.kind === 'evaluate') this.value(s.expr);
    else if (s.kind === 'loop') return this.loop(s);
    else if (s.kind === 'switch') return this.choose(s);
    else if (s.kind !== 'if') return s;
    else return this.run(s.branches.find(({ test }) => this.value(test))?.body ?? s.otherwise);
    return undefined;
  }

  private loop({ test, testsFirst, step, body }: StatementOf<'loop'>): Exit {
    for (let goes = !testsFirst || this.value(test); goes; goes = this.value(test)) {
      const exit = this.run(body);
      if (exit?.kind === 'return') return exit;
      if (exit?.kind === 'break') break;
      this.run(step);
    }
    return undefined;
  }

  private choose({ selector, cases }: StatementOf<'switch'>): Exit {
    this.spend(cases.length);
    const start = [this.value(selector), undefined]
      .map((wanted) => cases.findIndex(({ labels }) => labels.some((l) => l?.value === wanted)))
      .find((i) => i >= 0);
    const exit = this.run(cases.slice(start ?? cases.length).flatMap(({ body }) => body));
    return exit?.kind === 'break' ? undefined : exit;
  }

  value(expr: Expr): Value {
    this.spend(1);
    this.depth++;
    const value = expr.value ?? this.compute(expr) ?? giveUp();
    this.depth--;
    return value;
  }

  private compute(expr: Expr): Value | undefined {
    const { type, at } = expr;
    const value = (operand: Expr) => this.value(operand);
    const known = (operand: Expr) => constant(operand.type, value(operand), at);
    switch (expr.kind) {
      case 'variable':
        return this.values.get(expr.variable);
      case 'member':
        return member(known(expr.base), expr.field, at).value;
      case 'swizzle':
        return swizzle(known(expr.base), expr.lanes, at).value;
      case 'address':
        return expr.isArray ? value(expr.place) : undefined;
      case 'index':
        if (expr.base.type.kind === 'pointer')
          return partOf(value(expr.base), value(expr.index) as number);
        return subscript(known(expr.base), known(expr.index), at).value;
      case 'unary':
        return unary(expr.operator, known(expr.operand), at).value;
      case 'binary':
        return this.binary(expr);
      case 'conditional':
        return value(value(expr.test) ? expr.yes : expr.no);
      case 'convert':
        return convert(known(expr.operand), type).value;
      case 'construct':
        return construct(type, expr.args.map(known), at).value;
      case 'assign':
        this.store(expr.target, value(expr.source));
        return value(expr.target);
      case 'sequence':
        this.run(expr.statements);
        return value(expr.result);
      case 'call':
        return new Frame(this.unit, this.depth).call(expr.routine, expr.args.map(value));
      case 'intrinsic': {
        const fold = FOLDED_FUNCTIONS.get(expr.name);
        return fold && mapLanes(type as Numeric, expr.args.map(value), fold);
      }
      default:
        return undefined;
    }
  }

  private binary({ operator, left, right, type }: ExprOf<'binary'>): Value {
    if (operator === '&&') return this.value(left) && this.value(right);
    if (operator === '||') return this.value(left) || this.value(right);
    if ([left, right].some(({ type }) => type.kind !== 'numeric' || isWide(type.scalar))) giveUp();
    return foldBinary(operator, type as Numeric, this.value(left), this.value(right));
  }

  private store(target: Expr, value: Value): void {
    if (target.kind === 'variable' && this.values.has(target.variable)) {
      this.values.set(target.variable, value);
      return;
    }
    if (!('base' in target)) giveUp();
    const whole = this.value(target.base);
    const parts = partTypes(target.base.type).map((_, i) => partOf(whole, i));
    this.spend(parts.length >> 4);
    const positions =
      target.kind === 'swizzle'
        ? target.lanes
        : target.kind === 'member'
          ? [(target.base.type as Struct).fields.indexOf(target.field)]
          : [this.value(target.index) as number];
    positions.forEach((position, i) => {
      if (!(position in parts)) giveUp();
      parts[position] = positions.length > 1 ? partOf(value, i) : value;
    });
    this.store(target.base, parts);
  }
}

/** The call's result, or undefined if it cannot be computed at compile time. */
export function evaluateCall(unit: Unit, call: ExprOf<'call'>): Value | undefined {
  try {
    return new Frame(unit, 0).value(call);
  } catch (error) {
    if (error instanceof NotConstant) return undefined;
    throw error;
  }
}
