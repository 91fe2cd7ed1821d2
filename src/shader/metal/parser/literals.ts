import type { Token } from '../preprocessor/lexer';
import { fail } from '../refusal';
import { isSigned, type Scalar, SCALAR_BITS } from '../types';
import type { Expression } from './syntax';

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/;
const DECIMAL = /^((?:\d+\.\d*|\.\d+|\d+(?=[efh]))(?:e[+-]?\d+)?)([fh]?)$/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fh]?)$/;
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

export function parseNumber(at: Token): Expression {
  const text = at.text.toLowerCase().replaceAll("'", '');
  const scalar = text.endsWith('h') ? 'half' : 'float';
  const decimal = DECIMAL.exec(text);
  if (decimal) return { kind: 'number', at, scalar, value: Number(decimal[1]) };
  const [, digits, suffix = ''] = INTEGER.exec(text) ?? [];
  if (digits) return parseInteger(digits, suffix, at);
  const [, whole = '', fraction = '', exponent] =
    HEXADECIMAL.exec(text) ?? fail(`'${at.text}' is not a number`, at);
  const value = parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
  return { kind: 'number', at, scalar, value };
}

/** An integer has the first type that can hold it. A plain decimal skips `uint`. */
function parseInteger(digits: string, suffix: string, at: Token): Expression {
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (!suffix && value < 0x80000000n) return { kind: 'number', at, scalar: 'int', value };
  const kinds: Scalar[] = suffix.includes('l') ? ['long'] : ['uint', 'long'];
  const fitting = kinds.find((kind) => {
    const signed = isSigned(kind);
    const allowed = suffix.includes('u') ? !signed : signed || digits.startsWith('0');
    return allowed && value < 1n << BigInt(SCALAR_BITS[kind] - Number(signed));
  });
  if (value >= 1n << 64n) fail(`'${at.text}' is too large for any integer type`, at);
  return { kind: 'number', at, scalar: fitting ?? 'ulong', value };
}

/** The UTF-8 bytes between a token's quotes. */
export function parseQuoted({ text }: Token): number[] {
  const pieces = text.slice(1, -1).match(/\\(?:x[\da-fA-F]+|[0-7]{1,3}|.)|[^]/gu) ?? [];
  return pieces.flatMap((piece) => {
    if (/^\\x./.test(piece)) return parseInt(piece.slice(2).slice(-2), 16);
    if (/^\\[0-7]/.test(piece)) return parseInt(piece.slice(1), 8) & 255;
    if (piece.startsWith('\\')) return ESCAPES[piece.slice(1)] ?? piece.charCodeAt(1);
    const code = piece.codePointAt(0) ?? 0;
    if (code < 0x80) return code;
    const trailing = code < 0x800 ? [0] : code < 0x10000 ? [6, 0] : [12, 6, 0];
    const lead = ((0xff80 >> trailing.length) & 0xff) | (code >> (6 * trailing.length));
    return [lead, ...trailing.map((shift) => 0x80 | ((code >> shift) & 63))];
  });
}
