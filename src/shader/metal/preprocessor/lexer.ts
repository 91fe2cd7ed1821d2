import { fail, LIMITS, type Site } from '../refusal';

export type TokenKind = 'name' | 'number' | 'string' | 'char' | 'symbol' | 'stray' | 'end';

export interface Token extends Site {
  kind: TokenKind;
  text: string;
  startsLine: boolean;
  spaced: boolean;
  /** The token was found inside its own macro's expansion, so it is never expanded again. */
  spent?: boolean;
}

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const ASCII_NAME = /[\w$]+/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|'?[\w.])*/y;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/y;
const SYMBOL = /<<=?|>>=?|\.\.\.|->|::|##|\+\+|--|&&|\|\||[-+*/%&|^!=<>]=?|[~?:.#]/y;
const BLANK = /[\s\u200b-\u200d\u2060]+/y;
/** An unclosed quote takes the rest of its line, so that the line is not searched again. */
const STRAY = /["'].*|[^]/uy;
const SPLICE = /\\[ \t\u00a0]*\n/y;
const LINE_COMMENT = /\/\/(?:[^\\\n]+|\\\n?)*/y;

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** Splits a text into tokens, the last of kind `end`. The parser rejects any stray characters. */
export function tokenize(source: string): Token[] {
  const text = source.replace(/\r\n?/g, '\n');
  const tokens: Token[] = [];
  let [offset, line, lineStart, startsLine, spaced] = [0, 1, 0, true, false];
  let newline = text.indexOf('\n');

  while (offset < text.length) {
    const first = text.charAt(offset);
    if (first === ' ') {
      offset++;
      spaced = true;
      continue;
    }
    const column = offset - lineStart + 1;
    let kind: TokenKind | undefined;
    let end: number;
    if ('(),;{}[]'.includes(first)) {
      kind = 'symbol';
      end = offset + 1;
    } else if ((end = endOf(NUMBER, text, offset))) kind = 'number';
    else if ((end = endOf(ASCII_NAME, text, offset))) {
      kind = 'name';
      if (text.charCodeAt(end) > 127) end = endOf(NAME, text, offset);
    } else if (first === '/' && text[offset + 1] === '/') end = endOf(LINE_COMMENT, text, offset);
    else if (first === '/' && text[offset + 1] === '*') {
      end = text.indexOf('*/', offset + 2) + 2;
      if (end < 2) fail("this comment is never closed: add '*/'", { line, column });
    } else if ((end = endOf(SYMBOL, text, offset))) kind = 'symbol';
    else if ((end = endOf(BLANK, text, offset))) startsLine ||= newline >= 0 && newline < end;
    else if ((end = endOf(QUOTED, text, offset))) kind = first === '"' ? 'string' : 'char';
    else if ((end = endOf(NAME, text, offset))) kind = 'name';
    else if (!(end = endOf(SPLICE, text, offset))) {
      kind = 'stray';
      end = endOf(STRAY, text, offset);
    }

    if (kind) {
      const token = { kind, text: text.slice(offset, end), line, column, startsLine, spaced };
      if (tokens.push(token) > LIMITS.tokens) {
        fail(`the shader is too long (the limit is ${LIMITS.tokens} tokens)`, token);
      }
      startsLine = false;
    }
    spaced = !kind;
    for (; newline >= 0 && newline < end; newline = text.indexOf('\n', lineStart)) {
      line++;
      lineStart = newline + 1;
    }
    offset = end;
  }
  const column = offset - lineStart + 1;
  tokens.push({ kind: 'end', text: '', line, column, startsLine: true, spaced });
  return tokens;
}

/** Tokenizes generated text. Every token gets the given position in the user's text. */
export function tokenizeAt(source: string, { line, column }: Site): Token[] {
  return tokenize(source).map((token) => ({ ...token, line, column }));
}
