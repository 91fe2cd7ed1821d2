/** What SwiftUI's authors usually mean by an argument's name and type. */
import type { Param } from '../../params';
import type { Variable } from '../program';
import { floatsIn, isFloat, type Numeric } from '../types';

/** Arguments that get a value from the host: the number of lanes, the name, and the Metal code. */
const BOUND: [number, RegExp, string][] = [
  [
    2,
    /^(?:(?:view|layer|image|screen|canvas|frame|bounds|viewport)?size|[iu]?resolution|bounds)$/,
    'uni.resolution',
  ],
  [4, /bound|rect$|^(?:frame|box|viewport)$/, 'float4(0, 0, uni.resolution)'],
  [
    1,
    /^(?:(?:[iu]|current|elapsed|total)?time(?:elapsed|(?:in)?seconds)?|elapsed|sec(?:ond)?s)$/,
    'uni.time',
  ],
  [
    2,
    /^[iu]?(?:touch|mouse|pointer|finger|tap)(?:point|pos(?:ition)?|location)?$/,
    'uni.touch * uni.resolution',
  ],
];

/** Names that decide a value, no matter how the function uses it. */
const SETTLED: [RegExp, number][] = [
  [/^(?:progress|amount)$/, 0.5],
  [/angle|rotation/, 0.6],
  [/zoom|magnif/, 2],
  [/samples|iterations|octaves|taps|quality/, 8],
  [/duration|period$/, 2],
];
/**
 * Guesses for an argument that is never combined with a coordinate. A multiplier is not 1, since
 * that would have no visible effect.
 */
const LIKELY: [RegExp, number][] = [
  [/freq|density|count|steps|levels|segments|squares|cells|rows|columns|sides|^num|^n$/, 6],
  [/bright|contrast|satur|gamma|gain|expos|scale|power|factor|multipl/, 1.5],
  [/speed|rate|seed|size/, 1],
];
const COLORS = [
  [1, 0.5, 0, 1],
  [0.1, 0.4, 1, 1],
  [0.9, 0.1, 0.6, 1],
];

const plainName = ({ name }: Variable) => name.toLowerCase().replaceAll('_', '');
const valueBy = (table: [RegExp, number][], argument: Variable) =>
  table.find(([pattern]) => pattern.test(plainName(argument)))?.[1];

export function customaryValue(argument: Variable): string | undefined {
  const { type } = argument;
  if (type.kind === 'texture') return 'texB';
  return BOUND.find(
    ([size, name]) => size === floatsIn(type) && name.test(plainName(argument)),
  )?.[2];
}

export function kindOf(argument: Variable): Param['kind'] {
  const { scalar, size } = argument.type as Numeric;
  if (size < 3) return size === 1 ? 'scalar' : 'vec2';
  if (scalar === 'half' || /colou?r|tint/.test(plainName(argument))) return 'color';
  return size === 3 ? 'vec3' : 'vec4';
}

export function settledValue(argument: Variable): number | undefined {
  return (argument.type as Numeric).scalar === 'bool' ? 1 : valueBy(SETTLED, argument);
}

export function likelyValue(argument: Variable): number {
  return valueBy(LIKELY, argument) ?? (isFloat((argument.type as Numeric).scalar) ? 0.5 : 4);
}

/** Successive colours differ, so that a gradient between two of them is visible. */
export function likelyColor(index: number): number[] {
  return COLORS[index % COLORS.length] as number[];
}
