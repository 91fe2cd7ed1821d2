/** `as_type`: the operand is packed into 32-bit words, and the result unpacked from them. */
import type { Expr, Statement } from '../program';
import { fail, type Site } from '../refusal';
import {
  extentOf,
  isWide,
  numeric,
  type Numeric,
  partTypes,
  SCALAR_BITS,
  type Type,
  UINT,
} from '../types';
import { convert } from './conversions';
import { constant, construct, intrinsic, sequence, swizzle, temporary } from './nodes';
import { binary } from './operators';
import type { Context } from './scope';

const WORDS = numeric('uint', 2);

function sameWidth(expr: Expr, to: Numeric): Expr {
  const from = expr.type as Numeric;
  const { at } = expr;
  if (from.scalar === to.scalar) return convert(expr, to);
  if (from.scalar === 'float' || to.scalar === 'float') return intrinsic('bitcast', to, [expr], at);
  if (from.scalar === 'half') return convert(intrinsic('half_bits', UINT, [expr], at), to);
  return to.scalar === 'half'
    ? intrinsic('bits_half', to, [convert(expr, UINT)], at)
    : convert(expr, to);
}

export function bitCast(context: Context, to: Type, operand: Expr, at: Site): Expr {
  const from = operand.type;
  const hasBits =
    from.kind === 'numeric' &&
    to.kind === 'numeric' &&
    from.scalar !== 'bool' &&
    to.scalar !== 'bool';
  if (!hasBits || extentOf(from).bytes !== extentOf(to).bytes) {
    fail(`as_type needs two number types of one size, not ${from.name} and ${to.name}`, at);
  }
  const [fromBits, toBits] = [SCALAR_BITS[from.scalar], SCALAR_BITS[to.scalar]];
  if (from.size === to.size && fromBits === toBits && (from.size === 1 || fromBits !== 16))
    return sameWidth(operand, to);

  const before: Statement[] = [];
  const apply = (operator: string, left: Expr, amount: number) =>
    binary(context, operator, left, constant(UINT, amount, at), at);
  const source = temporary(
    isWide(from.scalar) ? intrinsic('words', WORDS, [operand], at) : operand,
    before,
  );
  const words: Expr[] = [];
  const width = Math.min(32, fromBits);
  partTypes(source.type).forEach((_, i) => {
    const lane = sameWidth(
      (source.type as Numeric).size > 1 ? swizzle(source, [i], at) : source,
      UINT,
    );
    const placed =
      width < 32 ? apply('<<', apply('&', lane, 2 ** width - 1), (i * width) % 32) : lane;
    const earlier = words[(i * width) >> 5];
    words[(i * width) >> 5] = earlier ? binary(context, '|', earlier, placed, at) : placed;
  });
  if (isWide(to.scalar))
    return sequence(before, intrinsic('words', to, [construct(WORDS, words, at)], at));
  const held = words.map((word) => temporary(word, before, 'word'));
  const lanes = partTypes(to).map((lane, i) => {
    const word = held[(i * toBits) >> 5] ?? constant(UINT, 0, at);
    return sameWidth(toBits < 32 ? apply('>>', word, (i * toBits) % 32) : word, lane as Numeric);
  });
  return sequence(before, construct(to, lanes, at));
}
