import type { Expr, Routine } from './program';
import type { Scope } from './checker/scope';
import type { Site } from './refusal';

/** In the order of C++'s usual arithmetic conversions: the later kind wins. */
export const SCALAR_BITS = {
  bool: 8,
  char: 8,
  uchar: 8,
  short: 16,
  ushort: 16,
  int: 32,
  uint: 32,
  long: 64,
  ulong: 64,
  half: 16,
  float: 32,
};
export type Scalar = keyof typeof SCALAR_BITS;
export const SCALARS = Object.keys(SCALAR_BITS) as Scalar[];

/** A scalar (size 1) or a vector. An enum is a scalar type of its own, with a scope. */
export interface Numeric {
  kind: 'numeric';
  name: string;
  scalar: Scalar;
  size: number;
  scope?: Scope;
}

export interface Matrix {
  kind: 'matrix';
  name: string;
  element: Numeric;
  length: number;
}

export interface ArrayType {
  kind: 'array';
  name: string;
  element: Type;
  length: number;
  extent: Extent;
  /** Whether it was written as `array<T, N>`. */
  isWrapped?: boolean;
}

export interface Pointer {
  kind: 'pointer';
  name: string;
  element: Type;
}

export interface Field {
  name: string;
  type: Type;
  attributes: string[];
  initial?: Expr;
}

export interface Struct {
  kind: 'struct';
  name: string;
  at: Site;
  fields: Field[];
  scope: Scope;
  constructors: Routine[];
  conversions: Routine[];
  /** Absent until the closing brace. */
  extent?: Extent;
  /** The name in the host's WGSL, for a struct that the host declares. */
  hostName?: string;
}

export interface Mesh {
  kind: 'mesh';
  name: string;
  vertex: Struct;
  primitive: Struct;
  vertexCount: number;
  primitiveCount: number;
  topology: string;
}

export interface Opaque {
  kind: 'void' | 'texture' | 'sampler' | 'grid' | 'option' | 'list' | 'null';
  name: string;
}

export type Type = Numeric | Matrix | ArrayType | Pointer | Struct | Mesh | Opaque;

/** How many scalars an aggregate holds, how deeply it nests, and its layout in Metal. */
export interface Extent {
  scalars: number;
  depth: number;
  bytes: number;
  alignment: number;
}

const numerics = new Map<string, Numeric>();

export function numeric(scalar: Scalar, size = 1): Numeric {
  const name = size > 1 ? scalar + size : scalar;
  const known = numerics.get(name);
  if (known) return known;
  const type: Numeric = { kind: 'numeric', name, scalar, size };
  numerics.set(name, type);
  return type;
}

export function matrix(scalar: Scalar, columns: number, rows: number): Matrix {
  const name = `${scalar}${columns}x${rows}`;
  return { kind: 'matrix', name, element: numeric(scalar, rows), length: columns };
}

export function pointerTo(element: Type): Pointer {
  return { kind: 'pointer', name: `${element.name}*`, element };
}

export const BOOL = numeric('bool');
export const INT = numeric('int');
export const UINT = numeric('uint');
export const FLOAT = numeric('float');
export const VOID: Opaque = { kind: 'void', name: 'void' };
export const TEXTURE: Opaque = { kind: 'texture', name: 'texture2d' };
export const SAMPLER: Opaque = { kind: 'sampler', name: 'sampler' };
export const GRID: Opaque = { kind: 'grid', name: 'mesh_grid_properties' };
/** Options such as `level(0)`, which change nothing for an image with one mip level. */
export const OPTION: Opaque = { kind: 'option', name: 'sample option' };
export const NULL: Opaque = { kind: 'null', name: 'nullptr' };
export const LIST: Opaque = { kind: 'list', name: '{...}' };

export const isFloat = (scalar: Scalar) => scalar === 'float' || scalar === 'half';
export const isSigned = (scalar: Scalar) => scalar !== 'bool' && !scalar.startsWith('u');
export const isWide = (scalar: Scalar) => scalar === 'long' || scalar === 'ulong';

export function isScalar(type: Type): type is Numeric & { size: 1 } {
  return type.kind === 'numeric' && type.size === 1;
}

/** The number of components of a float or half type, or 0 for any other type. */
export function floatsIn(type?: Type): number {
  return type?.kind === 'numeric' && isFloat(type.scalar) ? type.size : 0;
}

export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  if (a.kind === 'mesh') return true;
  if ('length' in a && 'length' in b && a.length !== b.length) return false;
  return 'element' in a && 'element' in b && sameType(a.element, b.element);
}

/** The types of the parts that a constructor takes one by one. */
export function partTypes(type: Type): Type[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  if (type.kind === 'numeric') return Array<Type>(type.size).fill(numeric(type.scalar));
  return 'length' in type ? Array<Type>(type.length).fill(type.element) : [];
}

export function extentOf(type: Type): Extent {
  if ('extent' in type && type.extent) return type.extent;
  if (type.kind === 'matrix') return repeatExtent(type.element, type.length);
  if (type.kind !== 'numeric') return { scalars: 1, depth: 0, bytes: 8, alignment: 8 };
  const bytes = (SCALAR_BITS[type.scalar] / 8) * (type.size === 3 ? 4 : type.size);
  return { scalars: type.size, depth: 0, bytes, alignment: bytes };
}

export function repeatExtent(element: Type, length: number): Extent {
  const { scalars, depth, bytes, alignment } = extentOf(element);
  return { scalars: scalars * length, depth: depth + 1, bytes: bytes * length, alignment };
}

const ALIASES = new Map<string, Type>([
  ['void', VOID],
  ['sampler', SAMPLER],
  ['mesh_grid_properties', GRID],
  ['size_t', UINT],
  ['ptrdiff_t', INT],
  ...SCALARS.slice(1, -2).map((scalar): [string, Type] => [
    `${isSigned(scalar) ? '' : 'u'}int${SCALAR_BITS[scalar]}_t`,
    numeric(scalar),
  ]),
]);
const NUMERIC_NAME =
  /^(?:packed_|simd_|vector_|matrix_)?(?:(bool|u?char|u?short|u?int|half|float)([234])?|(u?long)|(half|float)([234])x([234]))$/;

/** The type that Metal itself gives this name, if any. */
export function builtinType(name: string): Type | undefined {
  const match = NUMERIC_NAME.exec(name);
  if (!match) return ALIASES.get(name);
  const [, scalar, size = 1, wide, element, columns, rows] = match;
  if (element) return matrix(element as Scalar, Number(columns), Number(rows));
  return numeric((scalar ?? wide) as Scalar, Number(size));
}

export function builtinTypeNames(): string[] {
  const sizes = [2, 3, 4];
  const vectors = SCALARS.filter((s) => !isWide(s)).flatMap((s) => sizes.map((n) => s + n));
  const matrices = vectors
    .filter((name) => /^(?:half|float)/.test(name))
    .flatMap((name) => sizes.map((rows) => `${name}x${rows}`));
  return [...SCALARS, ...vectors, ...matrices, ...ALIASES.keys()];
}
