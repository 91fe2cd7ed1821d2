/** Walks the tokens of one declaration. */

import type { Declaration, Token } from '../declarations';

/** Throws a `ShaderProblem` at an offset in the program's WGSL. */
export type Fail = (message: string, offset: number) => never;

export class Cursor {
  private index: number;

  /** Starts just after the declaration's name. */
  constructor(
    private readonly declaration: Declaration,
    private readonly fail: Fail,
  ) {
    this.index = declaration.tokens.findIndex(({ text }) => text === declaration.name) + 1;
  }

  peek(ahead = 0): Token {
    const { tokens, offset } = this.declaration;
    return tokens[this.index + ahead] ?? { text: '', offset: tokens.at(-1)?.offset ?? offset };
  }

  next(): Token {
    const token = this.peek();
    if (!token.text) this.fail(`"${this.declaration.name}" is incomplete.`, token.offset);
    this.index++;
    return token;
  }

  /** Skips `symbols` if they come next. Each character is a token of its own. */
  accept(symbols: string): boolean {
    const isNext = [...symbols].every((symbol, ahead) => this.peek(ahead).text === symbol);
    if (isNext) this.index += symbols.length;
    return isNext;
  }

  expect(symbol: string): void {
    const { text, offset } = this.peek();
    if (!this.accept(symbol)) this.fail(`Expected "${symbol}", found "${text}".`, offset);
  }

  /** Returns the tokens before `closer`, and skips it. A `closer` inside parentheses is ignored. */
  until(closer: string): Token[] {
    const tokens: Token[] = [];
    for (let depth = 0; depth > 0 || !this.accept(closer);) {
      const token = this.next();
      depth += Number(token.text === '(') - Number(token.text === ')');
      tokens.push(token);
    }
    return tokens;
  }
}
