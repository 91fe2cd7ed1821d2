import type { Expr } from '../program';
import { fail, type Site } from '../refusal';
import { SAMPLER_OPTIONS } from '../samplers';
import {
  isFloat,
  isScalar,
  isSigned,
  isWide,
  numeric,
  OPTION,
  SAMPLER,
  type Scalar,
  SCALAR_BITS,
  type Type,
  UINT,
} from '../types';
import { constant } from './nodes';

const MATHEMATICAL = {
  E: Math.E,
  LOG2E: Math.LOG2E,
  LOG10E: Math.LOG10E,
  LN2: Math.LN2,
  LN10: Math.LN10,
  PI: Math.PI,
  PI_2: Math.PI / 2,
  PI_4: Math.PI / 4,
  '1_PI': 1 / Math.PI,
  '2_PI': 2 / Math.PI,
  '2_SQRTPI': 2 / Math.sqrt(Math.PI),
  SQRT2: Math.SQRT2,
  SQRT1_2: Math.SQRT1_2,
};

function limitsOf(scalar: Scalar): Map<string, number> {
  if (isFloat(scalar)) {
    const [epsilon, exponent] = scalar === 'half' ? [2 ** -10, 15] : [2 ** -23, 127];
    const max = (2 - epsilon) * 2 ** exponent;
    const min = 2 ** (1 - exponent);
    return new Map(
      Object.entries({ max, min, epsilon, lowest: -max, infinity: Infinity, quiet_NaN: NaN }),
    );
  }
  const span = 2 ** (SCALAR_BITS[scalar] - Number(isSigned(scalar)));
  const min = isSigned(scalar) ? -span : 0;
  return new Map(Object.entries({ max: span - 1, min, lowest: min }));
}

/** `numeric_limits<type>::member()`. */
export function numericLimit(type: Type, member: string, at: Site): Expr {
  const value =
    isScalar(type) && !isWide(type.scalar) ? limitsOf(type.scalar).get(member) : undefined;
  return constant(type, value ?? fail(`numeric_limits<${type.name}> has no '${member}'`, at), at);
}

function buildTable(): Map<string, [Type, number]> {
  const table = new Map<string, [Type, number]>();
  const add = (name: string, scalar: Scalar, value: number) =>
    table.set(name, [numeric(scalar), value]);
  for (const [name, value] of Object.entries(MATHEMATICAL)) {
    add(`M_${name}`, 'float', Math.fround(value));
    add(`M_${name}_F`, 'float', Math.fround(value));
    add(`M_${name}_H`, 'half', Math.fround(value));
  }
  const prefixes = {
    FLT: 'float',
    HALF: 'half',
    INT: 'int',
    UINT: 'uint',
    SHRT: 'short',
    USHRT: 'ushort',
    CHAR: 'char',
    UCHAR: 'uchar',
  } as const;
  for (const [prefix, scalar] of Object.entries(prefixes)) {
    for (const [member, value] of limitsOf(scalar)) {
      if (/^(?:max|min|epsilon)$/.test(member))
        add(`${prefix}_${member.toUpperCase()}`, scalar, value);
    }
  }
  add('MAXFLOAT', 'float', limitsOf('float').get('max') as number);
  add('MAXHALF', 'half', limitsOf('half').get('max') as number);
  add('INFINITY', 'float', Infinity);
  add('HUGE_VALF', 'float', Infinity);
  add('HUGE_VALH', 'half', Infinity);
  add('NAN', 'float', NaN);
  for (const [group, options] of Object.entries(SAMPLER_OPTIONS)) {
    for (const [name, bits] of Object.entries(options))
      table.set(`${group}::${name}`, [SAMPLER, bits]);
  }
  ['x', 'y', 'z', 'w'].forEach((lane, i) => table.set(`component::${lane}`, [UINT, i]));
  for (const flag of ['none', 'threadgroup', 'device', 'object_data']) {
    table.set(`mem_flags::mem_${flag}`, [OPTION, 0]);
  }
  return table;
}

let table: Map<string, [Type, number]> | undefined;

export function libraryConstant(name: string, at: Site): Expr | undefined {
  const entry = (table ??= buildTable()).get(name);
  return entry && constant(...entry, at);
}
