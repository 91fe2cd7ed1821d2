/** Gives a value to each extra argument of a SwiftUI function, from the host or a parameter. */
import { LANE_COUNTS, rangeAround, type Param } from '../../params';
import { type Expr, lanesOf, type Routine, type Variable } from '../program';
import { fail, unsupported } from '../refusal';
import { isFloat, isWide, type Numeric } from '../types';
import { customaryValue, kindOf, likelyColor, likelyValue, settledValue } from './customs';
import { documentationAbove } from './documentation';
import { findValues } from './usage';

/** A parameter that the user sets, a Metal expression as text, or a non-constant default. */
export type Argument = Param | string | Expr;

const EXAMPLES = {
  scalar: '1.0',
  vec2: 'vec2(1, 1)',
  vec3: 'vec3(1, 1, 1)',
  vec4: 'vec4(1, 1, 1, 1)',
  color: '#ff8800',
};

/** The shortest decimal of a float32, for a control to show. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(6));
  return Math.fround(short) === value ? short : value;
}

/** `// @param` reads three or four numbers as a colour, but the argument's type may be a vector. */
function asDeclared(argument: Variable, param: Param, source: string): Param {
  const kind = kindOf(argument);
  const isLong = (one: Param['kind']) => LANE_COUNTS[one] > 2;
  if (kind !== param.kind && !(isLong(kind) && isLong(param.kind))) {
    const line = `// @param ${param.name} ${EXAMPLES[kind]}`;
    fail(
      `the argument '${argument.name}' is a ${argument.type.name}: write "${line}"`,
      param.position,
    );
  }
  const isHex = /@param\s+\w+\s+#/.test(source.split('\n')[param.position.line - 1] ?? '');
  if (kind === param.kind || isHex) return param;
  return { ...param, kind, default: [param.default].flat().slice(0, LANE_COUNTS[kind]) };
}

function newParam(
  argument: Variable,
  name: string,
  lanes: number[],
  kind = kindOf(argument),
): Param {
  const [first = 0] = lanes;
  const { line, column } = argument.at;
  const value = kind === 'scalar' ? first : [...lanes, 1].slice(0, LANE_COUNTS[kind]);
  return {
    name,
    kind,
    default: value,
    ...rangeAround(value),
    description: '',
    position: { line, column },
  };
}

/** The function gets a `half4` default unchanged, so its colour is already premultiplied. */
function fromDefault(argument: Variable, name: string, given: number[]): Param {
  const lanes = given.map(tidy);
  const [, , , alpha = 1] = lanes;
  if (argument.type.name !== 'half4' || alpha === 1) return newParam(argument, name, lanes);
  if (alpha === 0) return newParam(argument, name, lanes, lanes.some(Boolean) ? 'vec4' : 'color');
  return newParam(argument, name, [...lanes.slice(0, 3).map((lane) => lane / alpha), alpha]);
}

/** A transition's `amount` is our `progress`, which can be played and recorded. */
function paramName(argument: Variable, routine: Routine, declared: readonly Param[]): string {
  const index = routine.parameters.indexOf(argument);
  const given = routine.defaults[index]?.value ?? 0;
  const isProgress =
    argument.name === 'amount' &&
    /^(?:float|half)$/.test(argument.type.name) &&
    Number(given) >= 0 &&
    Number(given) <= 1 &&
    !declared.some(({ name }) => name === 'amount') &&
    !routine.parameters.some(({ name }) => name === 'progress');
  return isProgress ? 'progress' : argument.name || `argument${index + 1}`;
}

/**
 * Binds the routine's parameters from index `start` on. `declared` holds the `// @param` lines, and
 * the function is defined on `line` of `source`.
 */
export function bindArguments(
  routine: Routine,
  start: number,
  declared: readonly Param[],
  source: string,
  line: number,
): Argument[] {
  const documentation = documentationAbove(source, line);
  const further = routine.parameters.slice(start);
  const nameOf = (argument: Variable) => paramName(argument, routine, declared);
  const guessed = (argument: Variable, value: number) => {
    const { scalar, size } = argument.type as Numeric;
    const lane = isFloat(scalar) ? value : Math.ceil(value);
    return newParam(argument, nameOf(argument), lanesOf(lane, size));
  };
  let colors = 0;

  const stated = further.map((argument, i): Argument | undefined => {
    const { type, at } = argument;
    const isNumber = type.kind === 'numeric' && !isWide(type.scalar);
    const param = declared.find(({ name }) => name === nameOf(argument));
    if (param && isNumber) return asDeclared(argument, param, source);
    const customary = customaryValue(argument);
    if (customary) return customary;
    if (!isNumber) {
      unsupported(`an argument of type ${type.name} is`, 'take floats, colours or a texture2d', at);
    }
    const given = routine.defaults[start + i];
    if (given) {
      const lanes = given.value === undefined ? [NaN] : lanesOf(given.value, type.size);
      return lanes.every(Number.isFinite) ? fromDefault(argument, nameOf(argument), lanes) : given;
    }
    if (kindOf(argument) === 'color')
      return newParam(argument, nameOf(argument), likelyColor(colors++));
    const value = documentation.get(argument.name)?.suggested ?? settledValue(argument);
    return value === undefined ? undefined : guessed(argument, value);
  });

  const known = new Map<Variable, number>();
  further.forEach((argument, i) => {
    const one = stated[i];
    if (typeof one === 'object' && 'default' in one)
      known.set(argument, Math.abs([one.default].flat()[0] ?? 1));
  });
  const lengths = further.filter((_, i) => String(stated[i]).includes('uni.resolution'));
  const findings = findValues(
    routine,
    lengths,
    known,
    further.filter((_, i) => !stated[i]),
  );

  return further.map((argument, i) => {
    const { value = likelyValue(argument), isRelative } = findings.get(argument) ?? {};
    const rounded = Number(value.toPrecision(2));
    const relative = () => ({
      ...newParam(argument, nameOf(argument), lanesOf(rounded, 4)),
      isRelative,
    });
    const one =
      stated[i] ??
      (isRelative && LANE_COUNTS[kindOf(argument)] <= 2 ? relative() : guessed(argument, rounded));
    if (typeof one === 'string' || !('default' in one) || one.description) return one;
    return { ...one, description: documentation.get(argument.name)?.description ?? '' };
  });
}
