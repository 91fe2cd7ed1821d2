/** The types of Metal's functions and of the host's. The emitter has their implementations. */
import { words } from '../../word-list';
import { EFFECTFUL, type Expr, lanesOf, type Statement } from '../program';
import { type Site, unsupported } from '../refusal';
import {
  BOOL,
  FLOAT,
  isFloat,
  isScalar,
  isWide,
  matrix,
  numeric,
  type Numeric,
  OPTION,
  SCALAR_BITS,
  UINT,
  VOID,
} from '../types';
import { commonType, convert, promoted } from './conversions';
import { FOLDED_FUNCTIONS, mapLanes } from './folding';
import {
  constant,
  construct,
  evaluate,
  intrinsic,
  sequence,
  swizzle,
  temporary,
  valuesOf,
} from './nodes';
import { assign } from './operators';
import type { Context } from './scope';

interface Call {
  context: Context;
  name: string;
  args: Expr[];
  at: Site;
}

/** Returns undefined if the function cannot take the arguments. */
type Rule = (call: Call) => Expr | undefined;
type Domain = 'floats' | 'numbers' | 'integers';

/** The one type that all these arguments are converted to. */
function sharedType({ name, at }: Call, args: Expr[], domain: Domain): Numeric | undefined {
  const types = args.map((arg) => arg.type);
  const common = types.every((type) => type.kind === 'numeric') ? commonType(types) : undefined;
  if (!common) return undefined;
  const { scalar, size } = common;
  if (isFloat(scalar)) return domain === 'integers' ? undefined : common;
  if (domain === 'floats') return numeric('float', size);
  if (
    isWide(scalar) ||
    (domain === 'integers' &&
      SCALAR_BITS[scalar] < 32 &&
      !/^(?:popcount|absdiff|r?hadd)$/.test(name))
  ) {
    unsupported(`'${name}' on ${common.name} is`, 'convert to int or uint', at);
  }
  return scalar === 'bool' ? numeric('int', size) : common;
}

function apply({ name, at }: Call, type: Numeric, args: Expr[]): Expr {
  const [values, fold] = [valuesOf(args), FOLDED_FUNCTIONS.get(name)];
  return values && fold
    ? constant(type, mapLanes(type, values, fold), at)
    : intrinsic(name, type, args, at);
}

/** A function of `arity` arguments of one type. `result` maps that to the result's type. */
function uniform(
  arity: number,
  domain: Domain,
  result = (type: Numeric): Numeric | undefined => type,
): Rule {
  return (call) => {
    const type = call.args.length === arity ? sharedType(call, call.args, domain) : undefined;
    const resultType = type && result(type);
    if (!type || !resultType) return undefined;
    const args = call.args.map((arg) => convert(arg, type));
    if (call.name !== 'popcount' || SCALAR_BITS[type.scalar] === 32)
      return apply(call, resultType, args);
    const unsigned = numeric(SCALAR_BITS[type.scalar] === 8 ? 'uchar' : 'ushort', type.size);
    return apply(
      call,
      resultType,
      args.map((arg) => convert(arg, unsigned)),
    );
  };
}

/** The first `count` arguments share a type; `rest` gives the types of the others. */
function leading(count: number, domain: Domain, rest: (type: Numeric) => Numeric[]): Rule {
  return (call) => {
    const type =
      call.args.length > count ? sharedType(call, call.args.slice(0, count), domain) : undefined;
    const types = type ? [...Array<Numeric>(count).fill(type), ...rest(type)] : [];
    if (!type || types.length !== call.args.length) return undefined;
    return intrinsic(
      call.name,
      type,
      call.args.map((arg, i) => convert(arg, types[i] as Numeric)),
      call.at,
    );
  };
}

function fixed(parameter: Numeric, result: Numeric): Rule {
  return ({ name, args: [arg, extra], at }) =>
    arg && !extra ? intrinsic(name, result, [convert(arg, parameter)], at) : undefined;
}

/** A function that returns one result and stores another in its second argument. */
function twoResults(returned: string, stored: string, storesInteger = false): Rule {
  return (call) => {
    const [input, output, extra] = call.args;
    const type = input && sharedType(call, [input], 'floats');
    if (!type || !output || extra) return undefined;
    const before: Statement[] = [];
    const held = [temporary(convert(input, type), before)];
    const second = intrinsic(
      stored,
      storesInteger ? numeric('int', type.size) : type,
      held,
      call.at,
    );
    before.push(evaluate(assign(call.context, '', output, second, call.at)));
    return sequence(before, intrinsic(returned, type, held, call.at));
  };
}

const select: Rule = (call) => {
  const [no, yes, test, extra] = call.args;
  if (!no || !yes || test?.type.kind !== 'numeric' || extra) return undefined;
  const shared = sharedType(call, [no, yes], 'numbers');
  if (!shared) return undefined;
  const isBool = [no, yes].every(({ type }) => (type as Numeric).scalar === 'bool');
  const type = numeric(isBool ? 'bool' : shared.scalar, Math.max(shared.size, test.type.size));
  return intrinsic(
    'select',
    type,
    [convert(no, type), convert(yes, type), convert(test, numeric('bool', test.type.size))],
    call.at,
  );
};

const reduction: Rule = ({ name, args: [arg, extra], at }) => {
  if (arg?.type.kind !== 'numeric' || extra) return undefined;
  const bools = convert(arg, numeric('bool', arg.type.size));
  return arg.type.size === 1 ? bools : intrinsic(name, BOOL, [bools], at);
};

const normalize: Rule = (call) => {
  const result = uniform(1, 'floats')(call);
  const [arg] = result?.kind === 'intrinsic' ? result.args : [];
  if (arg?.value === undefined) return result;
  const type = arg.type as Numeric;
  const length = Math.sqrt(Math.fround(Math.hypot(...lanesOf(arg.value, type.size)) ** 2));
  return constant(
    type,
    mapLanes(type, [arg.value], (lane) => lane / length),
    call.at,
  );
};

const ofMatrix: Rule = ({ name, args, at }) => {
  const type = args.length === 1 ? args[0]?.type : undefined;
  if (type?.kind !== 'matrix') return undefined;
  const { scalar, size } = type.element;
  if (name === 'transpose') return intrinsic(name, matrix(scalar, size, type.length), args, at);
  return size === type.length ? intrinsic(name, numeric(scalar), args, at) : undefined;
};

/** The host converts three channels. A scalar is treated as a grey, and alpha is not changed. */
const colour: Rule = (call) => {
  const { name, args, at } = call;
  const type = args.length === 1 ? sharedType(call, args, 'floats') : undefined;
  if (!type || type.size === 2) return undefined;
  const [arg, rgb] = [convert(args[0] as Expr, type), numeric(type.scalar, 3)];
  const converted = (input: Expr) => intrinsic(name, rgb, [convert(input, rgb)], at);
  if (type.size < 4) return isScalar(type) ? swizzle(converted(arg), [1], at) : converted(arg);
  const before: Statement[] = [];
  const held = temporary(arg, before);
  return sequence(
    before,
    construct(type, [converted(swizzle(held, [0, 1, 2], at)), swizzle(held, [3], at)], at),
  );
};

export function effect(context: Context, name: string, args: Expr[], at: Site): Expr {
  if (context.routine) context.routine.hasEffects = true;
  return { ...intrinsic(name, VOID, args, at), cost: EFFECTFUL };
}

const toScalar = (type: Numeric) => numeric(type.scalar);
const toBools = (type: Numeric) => numeric('bool', type.size);
const [FLOAT2, FLOAT4] = [numeric('float', 2), numeric('float', 4)];

const GROUPS: [string, Rule][] = [
  [
    `acos acosh asin asinh atan atanh ceil cos cosh cospi exp exp2 exp10 fabs floor fract log log2
     log10 logb rint round rsqrt saturate sign sin sinh sinpi sqrt tan tanh tanpi trunc dfdx dfdy fwidth
     degrees radians`,
    uniform(1, 'floats'),
  ],
  [
    'atan2 copysign divide fdim fmax fmin fmod nextafter pow powr step reflect',
    uniform(2, 'floats'),
  ],
  ['fma mix smoothstep fmax3 fmin3 fmedian3 faceforward', uniform(3, 'floats')],
  ['abs', uniform(1, 'numbers')],
  ['min max', uniform(2, 'numbers')],
  ['clamp min3 max3 median3', uniform(3, 'numbers')],
  ['popcount clz ctz reverse_bits', uniform(1, 'integers')],
  ['addsat subsat hadd rhadd mul24 mulhi rotate', uniform(2, 'integers')],
  [
    'absdiff',
    uniform(2, 'integers', ({ scalar, size }) =>
      numeric(SCALAR_BITS[scalar] < 32 ? promoted(scalar) : 'uint', size),
    ),
  ],
  ['mad24 madhi', uniform(3, 'integers')],
  ['extract_bits', leading(1, 'integers', () => [UINT, UINT])],
  ['insert_bits', leading(2, 'integers', () => [UINT, UINT])],
  ['length length_squared', uniform(1, 'floats', toScalar)],
  ['dot distance distance_squared', uniform(2, 'floats', toScalar)],
  ['cross', uniform(2, 'floats', (type) => (type.size === 3 ? type : undefined))],
  ['normalize', normalize],
  ['refract', leading(2, 'floats', () => [FLOAT])],
  ['ldexp', leading(1, 'floats', ({ size }) => [numeric('int', size)])],
  ['ilogb', uniform(1, 'floats', ({ size }) => numeric('int', size))],
  ['isnan isinf isfinite isnormal signbit', uniform(1, 'floats', toBools)],
  ['isordered isunordered', uniform(2, 'floats', toBools)],
  ['sincos', twoResults('sin', 'cos')],
  ['modf', twoResults('fraction', 'trunc')],
  ['frexp', twoResults('mantissa', 'exponent', true)],
  ['select', select],
  [
    'is_null_texture',
    ({ args, at }) => (args[0]?.type.kind === 'texture' ? constant(BOOL, 0, at) : undefined),
  ],
  ['all any', reduction],
  ['transpose determinant', ofMatrix],
  [
    'pack_float_to_unorm4x8 pack_float_to_snorm4x8 pack_half_to_unorm4x8 pack_half_to_snorm4x8',
    fixed(FLOAT4, UINT),
  ],
  [
    'pack_float_to_unorm2x16 pack_float_to_snorm2x16 pack_half_to_unorm2x16 pack_half_to_snorm2x16',
    fixed(FLOAT2, UINT),
  ],
  [
    'unpack_unorm4x8_to_float unpack_snorm4x8_to_float unpack_unorm4x8_to_half unpack_snorm4x8_to_half',
    fixed(UINT, FLOAT4),
  ],
  [
    'unpack_unorm2x16_to_float unpack_snorm2x16_to_float unpack_unorm2x16_to_half unpack_snorm2x16_to_half',
    fixed(UINT, FLOAT2),
  ],
  [
    'linear_to_gamma gamma_to_linear srgb_to_p3 p3_to_srgb working_to_linear_srgb linear_srgb_to_working srgb_to_working',
    colour,
  ],
  ['magma viridis diverging', fixed(FLOAT, numeric('float', 3))],
  ['integer_hash', fixed(UINT, UINT)],
  ['flipError ssimIndex white_noise', fixed(FLOAT2, FLOAT)],
  ['sampleDifference mantis_sample_layer', fixed(FLOAT2, FLOAT4)],
  ['mantis_from_swiftui', fixed(FLOAT4, FLOAT4)],
  [
    'level bias gradient2d min_lod_clamp lod_clamp max_anisotropy',
    ({ args, at }) =>
      sequence(args.filter((arg) => arg.cost === EFFECTFUL).map(evaluate), constant(OPTION, 0, at)),
  ],
  [
    'discard_fragment',
    ({ context, name, args, at }) => (args.length ? undefined : effect(context, name, [], at)),
  ],
  [
    'threadgroup_barrier simdgroup_barrier',
    ({ context, at }) => effect(context, 'threadgroup_barrier', [], at),
  ],
];

export const LIBRARY = new Map(
  GROUPS.flatMap(([names, rule]) => words(names).map((name) => [name, rule] as const)),
);
