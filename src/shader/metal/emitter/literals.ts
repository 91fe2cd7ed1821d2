import { lanesOf, partOf, type Value } from '../program';
import type { Site } from '../refusal';
import {
  extentOf,
  isFloat,
  isSigned,
  isWide,
  numeric,
  partTypes,
  type Scalar,
  type Type,
} from '../types';
import { ATOM, atom, type Code, UNARY } from './code';
import { type Module, numericName } from './module';
import { isTable } from './tables';

const LINE_WIDTH = 96;

/** The shortest decimal that reads back as the same f32. */
function floatText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9)
    return Object.is(value, -0) ? '-0.0' : `${value}.0`;
  let short = value;
  // Rounding the largest floats could carry them out of range.
  for (let digits = 6; digits <= 9 && Math.abs(value) < 3.4e38; digits++) {
    short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) break;
  }
  return Math.abs(short) < 1e9 ? `${short}` : short.toExponential();
}

class LiteralWriter {
  isConstant = true;

  constructor(
    private readonly module: Module,
    private readonly at: Site,
  ) {}

  write(type: Type, value: Value): string {
    if (type.kind === 'numeric') {
      if (isWide(type.scalar)) return this.write(numeric('uint', 2), value);
      if (type.size === 1) return this.scalar(type.scalar, value as number);
      const lanes = lanesOf(value, type.size).map((lane) => this.scalar(type.scalar, lane));
      return `${numericName(type)}(${lanes.every((lane) => lane === lanes[0]) ? lanes[0] : lanes.join(', ')})`;
    }
    if (type.kind !== 'struct' && !('length' in type)) return `${value}u`;
    const parts = value ? partTypes(type).map((part, i) => this.write(part, partOf(value, i))) : [];
    return `${this.module.type(type)}(${wrap(parts)})`;
  }

  private scalar(scalar: Scalar, value: number): string {
    if (scalar === 'bool') return value ? 'true' : 'false';
    if (!isFloat(scalar)) return isSigned(scalar) ? `${value}` : `${value}u`;
    if (Number.isFinite(value)) return floatText(value);
    // WGSL has no constant that is infinite or NaN.
    this.isConstant = false;
    const write = (name: string) =>
      `fn ${name}(bits: u32) -> f32 {\n  return bitcast<f32>(bits);\n}`;
    const bits = value > 0 ? '7f8' : value < 0 ? 'ff8' : '7fc';
    return `${this.module.helper('from_bits', this.at, write)}(0x${bits}00000u)`;
  }
}

function wrap(parts: string[]): string {
  const joined = parts.join(', ');
  if (joined.length <= LINE_WIDTH) return joined;
  let width = Infinity;
  const pieces = parts.map((part) => {
    const breaks = (width += part.length + 2) > LINE_WIDTH;
    if (breaks) width = part.length + 2;
    return `${breaks ? '\n  ' : ' '}${part},`;
  });
  return `${pieces.join('')}\n`;
}

export function literal(module: Module, type: Type, value: Value, at: Site, name = 'table'): Code {
  if (isTable(type, value)) {
    return { ...atom(module.table(name, type, value, at)), isConstant: true, isStable: true };
  }
  if (value) module.spend(extentOf(type).scalars, at);
  return spelledOut(module, type, value, at);
}

export function spelledOut(module: Module, type: Type, value: Value, at: Site): Code {
  const writer = new LiteralWriter(module, at);
  const text = writer.write(type, value);
  return {
    text,
    level: text.startsWith('-') ? UNARY : ATOM,
    isConstant: writer.isConstant,
    isStable: true,
  };
}
