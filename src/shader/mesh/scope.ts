/** Looks up module-scope names for the planner, which must know sizes before any compiler runs. */

import type { Declaration, Token } from '../declarations';
import { Cursor, type Fail } from './cursor';

const DEEPEST = 64;

export class Scope {
  private readonly open = new Set<string>();

  constructor(
    readonly declarations: ReadonlyMap<string, Declaration>,
    readonly fail: Fail,
  ) {}

  /** A token for `name`, at the position of its declaration. */
  tokenOf(name: string): Token {
    return { text: name, offset: this.declarations.get(name)?.offset ?? 0 };
  }

  /** Reads the declaration that the token names. `known` caches the result. */
  resolve<T>(
    { text, offset }: Token,
    known: Map<string, T>,
    read: (cursor: Cursor, declaration: Declaration) => T | undefined,
  ): T | undefined {
    const declaration = this.declarations.get(text);
    if (!declaration || known.has(text)) return known.get(text);
    if (this.open.has(text)) this.fail(`"${text}" is defined in terms of itself.`, offset);
    if (this.open.size > DEEPEST) this.fail(`"${text}" is nested too deeply.`, offset);
    this.open.add(text);
    const answer = read(new Cursor(declaration, this.fail), declaration);
    this.open.delete(text);
    if (answer !== undefined) known.set(text, answer);
    return answer;
  }
}
