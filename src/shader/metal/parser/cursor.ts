import { words } from '../../word-list';
import type { Token } from '../preprocessor/lexer';
import { Depth, fail, unsupported } from '../refusal';
import { builtinType } from '../types';
import { OPERATOR_WORDS, REFUSED_WORDS, RESERVED } from './keywords';

export const HOST_TYPES = words(
  'VertexInOut Uniforms VertexOut PrimOut FragmentIn Vertex MeshPayload TriangleMeshType',
);

/** The parser's place in the tokens, and which names are types there. */
export class Cursor {
  token: Token;
  readonly depth = new Depth();
  /** Names that have been read as values. */
  readonly namesRead = new Set<string>();
  private position = 0;
  private readonly end: Token;
  /** Types stay known after their scope closes, since `Outer::Inner` can still reach them. */
  private readonly types = new Map(HOST_TYPES.map((name) => [name, true]));
  private readonly shadows: string[][] = [];

  constructor(private readonly tokens: Token[]) {
    tokens.forEach((token, i) => {
      if (token.kind !== 'name') return;
      const refusal = REFUSED_WORDS.get(token.text);
      if (refusal) unsupported(...refusal, token);
      const text = OPERATOR_WORDS.get(token.text);
      if (text) tokens[i] = { ...token, kind: 'symbol', text };
    });
    this.end = tokens.at(-1) as Token;
    this.token = this.peek(0);
  }

  peek(ahead: number): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    const { token } = this;
    this.token = this.tokens[++this.position] ?? this.end;
    return token;
  }

  /** Runs `read`, and also returns the names among the tokens that it consumed. */
  withNames<Result>(read: () => Result): [Result, Set<string>] {
    const start = this.position;
    const result = read();
    const names = this.tokens.slice(start, this.position).filter(({ kind }) => kind === 'name');
    return [result, new Set(names.map(({ text }) => text))];
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    const last = this.peek(-1);
    if (text !== ';' || last.line === this.token.line) this.expected(`'${text}'`);
    const column = last.column + (last.macro ? 0 : last.text.length);
    fail(`expected ';' after '${last.text}'`, { ...last, column });
  }

  expected(what: string): never {
    const { kind, text } = this.token;
    if (kind === 'stray') {
      fail(/^["']/.test(text) ? 'this quote is never closed' : `stray '${text}'`, this.token);
    }
    fail(
      `expected ${what}, found ${kind === 'end' ? 'the end of the text' : `'${text}'`}`,
      this.token,
    );
  }

  isIdentifier(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'name' && !RESERVED.has(text);
  }

  identifier(): Token {
    return this.isIdentifier() ? this.next() : this.expected('a name');
  }

  /** Consumes the `>` that closes a template's arguments, even if it is the first half of `>>`. */
  closeAngle(): void {
    const { text, column } = this.token;
    if (text.length < 2 || !text.startsWith('>')) return this.expect('>');
    this.token = { ...this.token, text: text.slice(1), column: column + 1 };
    this.tokens[this.position] = this.token;
  }

  /** Reads items separated by commas, up to and including `close`. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (!this.at(close)) {
      do items.push(item());
      while (this.accept(',') && !(close === '}' && this.at(close)));
    }
    this.expect(close);
    return items;
  }

  /** Reads `{`, the items inside it, and the matching `}`. */
  braced<Item>(item: () => Item[]): Item[] {
    const opening = this.token;
    const items: Item[][] = [];
    this.expect('{');
    while (!this.accept('}')) {
      if (this.token.kind === 'end') fail("this '{' is never closed: add '}'", opening);
      items.push(item());
    }
    return items.flat();
  }

  isType(name: string): boolean {
    const known = this.types.get(name) ?? builtinType(name) !== undefined;
    this.types.set(name, known);
    return known;
  }

  declareType(name: string): void {
    this.types.set(name, true);
  }

  declareValue(name: string): void {
    if (!this.isType(name)) return;
    this.types.set(name, false);
    this.shadows.at(-1)?.push(name);
  }

  openScope(): void {
    this.depth.enter(this.token);
    this.shadows.push([]);
  }

  closeScope(): void {
    this.depth.leave();
    for (const name of this.shadows.pop() ?? []) this.declareType(name);
  }
}
