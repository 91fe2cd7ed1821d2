/**
 * A string literal is a constant array of bytes. If a pointer could refer to one of several, they
 * are all padded to the same length.
 */
import type { Expr } from '../program';
import { fail } from '../refusal';
import { type ArrayType, isScalar, type Numeric, type Type } from '../types';
import { fit } from './folding';
import { constant } from './nodes';

function holdsBytes(type: Type): type is ArrayType {
  return type.kind === 'array' && isScalar(type.element) && type.element.scalar.endsWith('char');
}

/** Whether this is a string literal that can fill `type`. */
export function isString(expr: Expr, type = expr.type): boolean {
  return expr.kind === 'constant' && holdsBytes(expr.type) && holdsBytes(type);
}

export function fromString({ value, at }: Expr, type: Type): Expr {
  const { element, length } = type as ArrayType;
  const bytes = (Array.isArray(value) ? value : []) as number[];
  if (bytes.length > length + 1) fail(`this string is too long for ${type.name}`, at);
  const { scalar } = element as Numeric;
  return constant(
    type,
    bytes.slice(0, length).map((byte) => fit(byte, scalar)),
    at,
  );
}

/** The type of the longest text, if all are arrays of bytes. */
export function longestText(texts: Expr[]): ArrayType | undefined {
  const types = texts.map(({ type }) => type);
  return types.every(holdsBytes) ? types.sort((a, b) => b.length - a.length)[0] : undefined;
}

/** Pads string literals, and `?:` choices between them, to the length of the longest of `texts`. */
export function padStrings(texts: Expr[]): Expr[] {
  const type = longestText(texts);
  if (!type) return texts;
  const pad = (text: Expr): Expr => {
    if (text.kind !== 'conditional') return isString(text) ? fromString(text, type) : text;
    const [yes, no] = [pad(text.yes), pad(text.no)];
    return yes.type === type && no.type === type ? { ...text, yes, no, type } : text;
  };
  return texts.map(pad);
}
