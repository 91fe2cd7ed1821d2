/** Splits WGSL into its module-scope declarations. The GPU's own compiler does all the rest. */

import { positionAt, ShaderProblem } from './problem';

export interface Token {
  text: string;
  offset: number;
}

export interface Declaration {
  name: string;
  keyword: string;
  /** The position of the name in the source. */
  offset: number;
  text: string;
  tokens: readonly Token[];
  /** The names that it mentions, except members. */
  mentions: ReadonlySet<string>;
}

const KEYWORDS = new Set(['fn', 'struct', 'const', 'var', 'alias', 'override']);
const CLOSERS = new Map([
  ['{', '}'],
  ['(', ')'],
  ['[', ']'],
]);

function skipBlockComment(source: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(source); mark; mark = marks.exec(source)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw new ShaderProblem('This comment is never closed. Add "*/".', positionAt(source, start));
}

export function tokenize(source: string): Token[] {
  const pattern = /\/\/.*|\/\*|[\w\u00aa-\u1fff\u3040-\ufeff]+|\S/g;
  const tokens: Token[] = [];
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const [text] = match;
    if (text === '/*') pattern.lastIndex = skipBlockComment(source, match.index);
    else if (!text.startsWith('//')) tokens.push({ text, offset: match.index });
  }
  return tokens;
}

function declarationOf(source: string, tokens: Token[]): Declaration | null {
  const keywordAt = tokens.findIndex(({ text }) => KEYWORDS.has(text));
  const isTemplated = tokens[keywordAt + 1]?.text === '<';
  const nameAt = 1 + (isTemplated ? tokens.findIndex(({ text }) => text === '>') : keywordAt);
  const [first, last, keyword, name] = [
    tokens[0],
    tokens.at(-1),
    tokens[keywordAt],
    tokens[nameAt],
  ];
  if (!first || !last || !keyword || !name) return null;
  const mentioned = tokens.filter((_, index) => tokens[index - 1]?.text !== '.');
  return {
    name: name.text,
    keyword: keyword.text,
    offset: name.offset,
    text: source.slice(first.offset, last.offset + last.text.length),
    tokens,
    mentions: new Set(mentioned.map(({ text }) => text)),
  };
}

/**
 * Splits the tokens after each outermost `;` or `}`. Throws a `ShaderProblem` for unbalanced
 * brackets, since they would otherwise cause errors in the code that we append.
 */
export function splitStatements(source: string): Token[][] {
  const fail = (message: string, { offset }: Token) =>
    new ShaderProblem(message, positionAt(source, offset));
  const neverClosed = (token: Token) =>
    fail(`This "${token.text}" is never closed. Add "${CLOSERS.get(token.text)}".`, token);
  const groups: Token[][] = [[]];
  const open: Token[] = [];
  for (const token of tokenize(source)) {
    groups.at(-1)?.push(token);
    if (CLOSERS.has(token.text)) open.push(token);
    else if ('})]'.includes(token.text)) {
      const opener = open.pop();
      const stray = !opener || (opener.text === '{' && token.text !== '}');
      if (stray) throw fail(`This "${token.text}" closes nothing. Remove it.`, token);
      if (CLOSERS.get(opener.text) !== token.text) throw neverClosed(opener);
    }
    if (open.length === 0 && '};'.includes(token.text)) groups.push([]);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw neverClosed(unclosed);
  return groups.filter((tokens) => tokens.length > 0);
}

export function splitDeclarations(source: string): Declaration[] {
  return splitStatements(source).flatMap((tokens) => declarationOf(source, tokens) ?? []);
}
