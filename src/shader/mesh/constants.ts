/** Evaluates the integer constants that set a mesh's sizes. */

import type { Token } from '../declarations';
import type { Cursor } from './cursor';
import type { Scope } from './scope';

type Operation = (left: number, right: number) => number;

/** From the lowest precedence to the highest. */
const OPERATORS: readonly Record<string, Operation>[] = [
  { '<<': (x, y) => x * 2 ** y, '>>': (x, y) => x >> y },
  { '+': (x, y) => x + y, '-': (x, y) => x - y },
  { '*': (x, y) => x * y, '/': (x, y) => Math.trunc(x / y), '%': (x, y) => x % y },
];
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ['u32', Math.trunc],
  ['i32', Math.trunc],
  ['min', Math.min],
  ['max', Math.max],
]);
const LITERAL = /^(\d+|0x[\da-f]+)[iu]?$/i;

export class Constants {
  private readonly known = new Map<string, number>();

  constructor(private readonly scope: Scope) {}

  named(name: Token): number {
    const value = this.scope.resolve(name, this.known, (cursor, { keyword }) => {
      if (keyword !== 'const') return undefined;
      cursor.until('=');
      const result = this.expression(cursor);
      return cursor.accept(';') ? result : this.refuse(cursor.peek());
    });
    return value ?? this.refuse(name);
  }

  /** With `inTemplate`, `>>` is two closing brackets and not a shift. */
  expression(cursor: Cursor, inTemplate = false, level = 0): number {
    const operators = OPERATORS[level];
    if (!operators) return this.operand(cursor);
    const isNext = ([symbol]: [string, Operation]) =>
      !(inTemplate && symbol === '>>') && cursor.accept(symbol);
    let value = this.expression(cursor, inTemplate, level + 1);
    for (let found; (found = Object.entries(operators).find(isNext));) {
      value = found[1](value, this.expression(cursor, inTemplate, level + 1));
    }
    return value;
  }

  private operand(cursor: Cursor): number {
    const token = cursor.next();
    if (token.text === '-') return -this.operand(cursor);
    if (token.text === '(') return this.operands(cursor)[0] ?? NaN;
    const call = FUNCTIONS.get(token.text);
    if (call && cursor.accept('(')) return call(...this.operands(cursor));
    const digits = LITERAL.exec(token.text)?.[1];
    return digits ? Number(digits) : this.named(token);
  }

  private operands(cursor: Cursor): number[] {
    const values = [this.expression(cursor)];
    while (cursor.accept(',')) values.push(this.expression(cursor));
    return cursor.accept(')') ? values : this.refuse(cursor.peek());
  }

  private refuse({ text, offset }: Token): never {
    return this.scope.fail(
      `"${text}" cannot be used in a mesh's size. Use integers, other integer constants, ` +
        '+ - * / % << >>, min and max.',
      offset,
    );
  }
}
