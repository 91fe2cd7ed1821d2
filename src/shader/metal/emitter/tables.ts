/**
 * Large constant arrays. A driver turns one that is indexed at run time into a store for each
 * element, and a software driver then takes minutes to compile it. So they are gathered in one
 * struct, whose bytes the host can put in a buffer.
 */
import { everyNumber, type Expr, fixedValue, partOf, type Value } from '../program';
import { extentOf, isFloat, isWide, numeric, partTypes, type Type, UINT } from '../types';

/** Compile time grows with the square of an array's length, but is short up to this size. */
const SMALLEST_TABLE = 64;

export const TABLES_BINDING = 9;

export interface Table {
  name: string;
  type: Type;
  value: Value;
}

/** A buffer cannot hold WGSL's `bool`. */
function holdsBool(type: Type): boolean {
  if (type.kind === 'struct') return type.fields.some((field) => holdsBool(field.type));
  return 'element' in type
    ? holdsBool(type.element)
    : type.kind === 'numeric' && type.scalar === 'bool';
}

export function isLarge(type: Type): boolean {
  return extentOf(type).scalars >= SMALLEST_TABLE;
}

/** A cache, since a table may be long and used often. */
const finite = new WeakMap<Value[], boolean>();

export function isTable(type: Type, value: Value): boolean {
  if (typeof value === 'number' || !isLarge(type) || holdsBool(type)) return false;
  if (!finite.has(value)) finite.set(value, everyNumber(value, Number.isFinite));
  return finite.get(value) === true;
}

function withIntegers(type: Type): Type {
  return type.kind === 'array' ? { ...type, element: withIntegers(type.element) } : UINT;
}

/** For an element of a large constant array of `bool`: the same element of a table of integers. */
export function asIntegerElement(expr: Expr): Expr | undefined {
  if (expr.kind === 'index' && expr.base.type.kind === 'array') {
    const base = asIntegerElement(expr.base);
    return base && { ...expr, base, type: withIntegers(expr.type) };
  }
  if (expr.kind !== 'variable' || expr.type.kind !== 'array') return undefined;
  const variable = { ...expr.variable, type: withIntegers(expr.type) };
  return isTable(variable.type, fixedValue(variable) ?? 0) ? { ...expr, variable } : undefined;
}

/** The alignment in words, by WGSL's rules for a storage buffer. */
function alignmentOf(type: Type): number {
  if (type.kind === 'struct')
    return Math.max(1, ...type.fields.map((field) => alignmentOf(field.type)));
  if ('element' in type) return alignmentOf(type.element);
  if (type.kind !== 'numeric') return 1;
  return isWide(type.scalar) ? 2 : type.size === 3 ? 4 : type.size;
}

export function tableWords(tables: Table[]): number[] {
  const words: number[] = [];
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  const pad = (alignment: number) => {
    while (words.length % alignment) words.push(0);
  };
  const write = (type: Type, value: Value): void => {
    if (type.kind === 'numeric' && isWide(type.scalar)) return write(numeric('uint', 2), value);
    const isLeaf = type.kind === 'numeric' ? type.size === 1 : !partTypes(type).length;
    if (isLeaf) {
      float[0] = Number(value);
      words.push(
        type.kind === 'numeric' && isFloat(type.scalar) ? (bits[0] as number) : Number(value) >>> 0,
      );
      return;
    }
    const alignment = alignmentOf(type);
    pad(alignment);
    partTypes(type).forEach((part, i) => write(part, partOf(value, i)));
    if (type.kind !== 'numeric') pad(alignment);
  };
  for (const { type, value } of tables) write(type, value);
  pad(4);
  return words;
}
