/** Reads the types that pass between a mesh's stages. */

import type { Declaration, Token } from '../declarations';
import type { Constants } from './constants';
import { Cursor } from './cursor';
import type { Scope } from './scope';

export type Scalar = 'f32' | 'i32' | 'u32' | 'bool';

export interface Member {
  name: string;
  /** The position of the name in the program's WGSL. */
  offset: number;
  shape: Shape;
  /** Each attribute's first argument. */
  attributes: ReadonlyMap<string, string>;
}

export interface Struct {
  kind: 'struct';
  offset: number;
  members: readonly Member[];
  words: number;
}

/** `words` counts the scalars. A matrix's elements are its columns. */
export type Shape =
  | { kind: 'scalar'; scalar: Scalar; words: 1; isAtomic?: boolean }
  | { kind: 'vector' | 'matrix' | 'array'; element: Shape; length: number; words: number }
  | Struct;

/** Far more than a stage can hold. Code is generated for each member, so the size needs a limit. */
const MAX_WORDS = 2 ** 16;
const SCALARS: readonly Scalar[] = ['f32', 'i32', 'u32', 'bool'];
const VECTOR_OR_MATRIX = /^(?:vec|mat([234])x)([234])([fiu])?$/;

function repeated(kind: 'vector' | 'matrix' | 'array', element: Shape, length: number): Shape {
  return { kind, element, length, words: element.words * length };
}

export function memberNamed({ members }: Struct, name: string): Member | undefined {
  return members.find((member) => member.name === name);
}

export class Shapes {
  private readonly known = new Map<string, Shape>(
    SCALARS.map((scalar) => [scalar, { kind: 'scalar', scalar, words: 1 }]),
  );

  constructor(
    private readonly scope: Scope,
    private readonly constants: Constants,
  ) {}

  /** Returns the same object for a struct and for each of its aliases. */
  struct(name: string): Struct {
    const token = this.scope.tokenOf(name);
    const shape = this.declared(token);
    if (shape?.kind === 'struct') return shape;
    return this.scope.fail(`"${name}" must be a struct, or an alias of one.`, token.offset);
  }

  ofVariable(variable: Declaration): Shape {
    const cursor = new Cursor(variable, this.scope.fail);
    cursor.expect(':');
    return this.type(cursor);
  }

  private declared(name: Token): Shape | undefined {
    return this.scope.resolve(name, this.known, (cursor, { keyword, offset }) => {
      if (keyword === 'alias' && cursor.accept('=')) return this.type(cursor);
      if (keyword !== 'struct') return undefined;
      const members: Member[] = [];
      cursor.expect('{');
      do {
        members.push(this.member(cursor));
        if (cursor.peek().text !== '}') cursor.expect(',');
      } while (!cursor.accept('}'));
      const words = members.reduce((sum, { shape }) => sum + shape.words, 0);
      if (words > MAX_WORDS)
        this.scope.fail(`"${name.text}" is too large for a mesh. Shrink it.`, offset);
      return { kind: 'struct', offset, members, words };
    });
  }

  private member(cursor: Cursor): Member {
    const attributes = new Map<string, string>();
    while (cursor.accept('@')) {
      const { text } = cursor.next();
      attributes.set(text, (cursor.accept('(') && cursor.until(')')[0]?.text) || '');
    }
    const { text: name, offset } = cursor.next();
    cursor.expect(':');
    return { name, offset, attributes, shape: this.type(cursor) };
  }

  private type(cursor: Cursor): Shape {
    const name = cursor.next();
    const shape = this.declared(name) ?? this.predeclared(name, cursor);
    if (shape) return shape;
    return this.scope.fail(
      `"${name.text}" is not a type that can pass between a mesh's stages. Use f32, i32, u32, ` +
        'bool, and vectors, matrices, sized arrays and structs of them.',
      name.offset,
    );
  }

  private predeclared({ text, offset }: Token, cursor: Cursor): Shape | undefined {
    const [, columns, rows, letter] = VECTOR_OR_MATRIX.exec(text) ?? [];
    if (!rows && text !== 'array' && text !== 'atomic') return undefined;
    let element = letter ? this.known.get(`${letter}32`) : undefined;
    let length = Number(rows);
    if (!element) {
      cursor.expect('<');
      element = this.type(cursor);
      if (!rows && cursor.accept(',')) length = this.constants.expression(cursor, true);
      cursor.accept(',');
      cursor.expect('>');
    }
    if (text === 'atomic' && element.kind === 'scalar') return { ...element, isAtomic: true };
    if (!(length >= 1)) this.scope.fail('This array needs a length of at least 1.', offset);
    if (!rows) return repeated('array', element, length);
    const vector = repeated('vector', element, length);
    return columns ? repeated('matrix', vector, Number(columns)) : vector;
  }
}
