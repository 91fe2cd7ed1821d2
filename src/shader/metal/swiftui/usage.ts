/**
 * Finds values for a SwiftUI function's arguments from how it uses them. A `radius` may be in
 * pixels or a fraction of the picture, and only the code shows which. So this tracks the rough size
 * of each value, and notes where an argument is combined with a coordinate.
 */
import { type Expr, originOf, type Routine, type Statement, type Variable } from '../program';

/** A value's rough size: `factor` × picture side ^ `pixels` × the powers of its arguments. */
interface Size {
  factor: number;
  pixels: number;
  /** The power of each argument in it. */
  powers: ReadonlyMap<Variable, number>;
  /** Whether it varies from one side of the picture to the other. */
  isCoordinate: boolean;
}

/** For each use, a good value as a fraction of the coordinate that it is combined with. */
const SHARES = { centre: 0.5, reach: 0.3, cell: 1 / 24, shift: 0.02 };
type Use = keyof typeof SHARES;

/** The side of a typical picture, for values that cannot depend on the real size. */
const SIDE = 400;
const [MOST_STEPS, MOST_DEPTH] = [20_000, 300];
const PLAIN: Size = { factor: 1, pixels: 0, powers: new Map(), isCoordinate: false };
const MOVEMENT = /offset|shift|dir|veloc|delta|transl|amp|strength/i;

export interface Finding {
  value: number;
  /** Whether `value` is a fraction of the picture, for an argument that is in pixels. */
  isRelative: boolean;
}

function times(left: Size, right: Size, power = 1): Size {
  const powers = new Map(left.powers);
  for (const [argument, own] of right.powers) {
    const sum = (powers.get(argument) ?? 0) + own * power;
    if (sum) powers.set(argument, sum);
    else powers.delete(argument);
  }
  const cancels = power < 0 && left.isCoordinate && right.isCoordinate;
  return {
    factor: left.factor * right.factor ** power,
    pixels: left.pixels + right.pixels * power,
    powers,
    isCoordinate: !cancels && (left.isCoordinate || right.isCoordinate),
  };
}

/** The most informative size among values that are added or put into one vector. */
function leading(sizes: Size[]): Size {
  const telling = sizes.find((size) => size.isCoordinate) ?? sizes.find((size) => size.powers.size);
  return telling ?? sizes.find((size) => size.pixels) ?? sizes[0] ?? PLAIN;
}

class Follower {
  /** Each is a value divided by the coordinate that it is combined with. */
  readonly ratios: { use: Use; ratio: Size }[] = [];
  readonly sizes = new Map<Variable, Size>();
  private steps = 0;
  private depth = 0;

  /** Returns the sizes of the values that the statements return. */
  walk(body: Statement[]): Size[] {
    return body.flatMap((statement): Size[] => {
      switch (statement.kind) {
        case 'declare':
          this.sizes.set(statement.variable, this.measure(statement.initial));
          return [];
        case 'evaluate':
          this.measure(statement.expr);
          return [];
        case 'if':
          statement.branches.forEach(({ test }) => this.measure(test));
          return this.walk([
            ...statement.branches.flatMap((one) => one.body),
            ...statement.otherwise,
          ]);
        case 'loop':
          return this.walk(statement.body);
        case 'switch':
          return this.walk(statement.cases.flatMap((one) => one.body));
        case 'return':
          return statement.result ? [this.measure(statement.result)] : [];
        default:
          return [];
      }
    });
  }

  private meet(use: Use, one: Size, other: Size): void {
    if (one.isCoordinate === other.isCoordinate) return;
    const [value, coordinate] = one.isCoordinate ? [other, one] : [one, other];
    this.ratios.push({ use, ratio: times(value, coordinate, -1) });
  }

  private add(left: Size, right: Size): Size {
    const sum = leading([left, right]);
    const [argument] = (sum === left ? right : left).powers.keys();
    const isPoint = argument?.type.name.endsWith('2') && !MOVEMENT.test(argument.name);
    // In `1 - distance / radius`, the argument is inside the coordinate.
    if (!sum.powers.size) this.meet(isPoint ? 'centre' : 'shift', left, right);
    else if (!argument) this.meet('reach', left, right);
    return sum;
  }

  private measure(expr: Expr): Size {
    if (++this.steps > MOST_STEPS || this.depth > MOST_DEPTH) return PLAIN;
    this.depth++;
    const size = this.measureForm(expr);
    this.depth--;
    return size;
  }

  private measureForm(expr: Expr): Size {
    if (expr.value !== undefined) {
      const lanes = [expr.value].flat().map((lane) => Math.abs(Number(lane)));
      return { ...PLAIN, factor: Math.max(...lanes.slice(0, 4)) || 1 };
    }
    const all = (operands: Expr[]) => operands.map((operand) => this.measure(operand));
    switch (expr.kind) {
      case 'variable':
        return this.sizes.get(expr.variable) ?? PLAIN;
      case 'binary': {
        const [left = PLAIN, right = PLAIN] = all([expr.left, expr.right]);
        if ('*/'.includes(expr.operator)) return times(left, right, expr.operator === '*' ? 1 : -1);
        if ('+-'.includes(expr.operator)) return this.add(left, right);
        if (expr.operator === '%') this.meet('cell', left, right);
        else if (/^[<>]=?$/.test(expr.operator)) this.meet('reach', left, right);
        return PLAIN;
      }
      case 'conditional':
        return leading(all([expr.test, expr.yes, expr.no]).slice(1));
      case 'assign': {
        const [size, target] = [this.measure(expr.source), originOf(expr.target)];
        if (target.kind === 'variable') this.sizes.set(target.variable, size);
        return size;
      }
      case 'sequence':
        this.walk(expr.statements);
        return this.measure(expr.result);
      case 'call':
        all(expr.args).forEach((size, i) =>
          this.sizes.set(expr.routine.parameters[i] as Variable, size),
        );
        return leading(this.walk(expr.routine.body ?? []));
      case 'intrinsic':
        return this.measureCall(expr.name, all(expr.args), expr.args[1]?.value);
      case 'convert': {
        const size = this.measure(expr.operand);
        if (/int|short/.test(expr.type.name)) this.meet('cell', PLAIN, size);
        return size;
      }
      case 'construct':
        return leading(all(expr.args));
      default:
        return 'base' in expr
          ? this.measure(expr.base)
          : 'operand' in expr
            ? this.measure(expr.operand)
            : PLAIN;
    }
  }

  private measureCall(name: string, sizes: Size[], secondValue: Expr['value']): Size {
    const [first = PLAIN, second = PLAIN, third = PLAIN] = sizes;
    if (/^(?:sin|cos|fract|floor|round|ceil)$/.test(name)) this.meet('cell', PLAIN, first);
    else if (name === 'fmod') this.meet('cell', second, first);
    else if (name === 'step' || name === 'saturate') this.meet('reach', first, second);
    else if (name === 'smoothstep') this.meet('reach', leading([second, first]), third);
    else if (name === 'clamp') this.meet('reach', first, third);

    if (name === 'distance') return this.add(first, second);
    if (name === 'dot') return times(first, second);
    if (name === 'sqrt') return times(PLAIN, first, 0.5);
    if (name === 'pow' && typeof secondValue === 'number') return times(PLAIN, first, secondValue);
    if (name === 'fmod') return second;
    if (/^(?:f?min|f?max|mix)$/.test(name)) return leading([first, second]);
    return /^(?:length|f?abs|floor|round|ceil|clamp)$/.test(name) ? first : PLAIN;
  }
}

/**
 * Finds values for the `free` arguments that are combined with a coordinate. The function's first
 * argument is the position, and `lengths` are about as large as the picture, in pixels.
 */
export function findValues(
  routine: Routine,
  lengths: readonly Variable[],
  known: ReadonlyMap<Variable, number>,
  free: readonly Variable[],
): Map<Variable, Finding> {
  const follower = new Follower();
  const { sizes, ratios } = follower;
  sizes.set(routine.parameters[0] as Variable, { ...PLAIN, pixels: 1, isCoordinate: true });
  for (const length of lengths) sizes.set(length, { ...PLAIN, pixels: 1 });
  for (const [argument, value] of known) sizes.set(argument, { ...PLAIN, factor: value || 1 });
  for (const argument of free) sizes.set(argument, { ...PLAIN, powers: new Map([[argument, 1]]) });
  follower.walk(routine.body ?? []);

  const findings = new Map<Variable, Finding>();
  const inPixels = ({ value, isRelative }: Finding) => (isRelative ? value * SIDE : value);
  // Go through twice, since a ratio with two arguments can be solved only once one is known.
  for (const { use, ratio } of [...ratios, ...ratios]) {
    const [open, ...others] = [...ratio.powers].filter(([argument]) => !findings.has(argument));
    if (!open || others.length > 0) continue;
    let rest = ratio.factor * SIDE ** ratio.pixels;
    for (const [argument, power] of ratio.powers) {
      const finding = findings.get(argument);
      if (finding) rest *= inPixels(finding) ** power;
    }
    const [argument, power] = open;
    const value = (SHARES[use] / rest) ** (1 / power);
    const isRelative = (use === 'centre' || use === 'reach') && ratio.pixels === -power;
    if (value > 1e-6 && value < 1e6) {
      findings.set(argument, { value: isRelative ? value / SIDE : value, isRelative });
    }
  }
  return findings;
}
