/** Turns an expression such as `abs(a - b) * 4` into a whole WGSL shader. */

import { splitStatements, type Token } from './declarations';
import { offsetAt, positionAt, ShaderProblem, type Diagnostic, type Position } from './problem';

const COLORS = [
  { name: 'a', text: '\n  let a: vec3f = sampleA(frag.uv).rgb;' },
  { name: 'b', text: '\n  let b: vec3f = sampleB(frag.uv).rgb;' },
];

/** The start of the generated `main`. It declares the colours `a` and `b` if `isWanted` says so. */
export function openMain(isWanted: (name: string) => boolean): string {
  const colors = COLORS.filter(({ name }) => isWanted(name)).map(({ text }) => text);
  return `fn main(frag: Fragment) -> vec4f {${colors.join('')}`;
}

// `vec3` accepts a scalar or a 3-vector of any type, even bool, and `vec3f` converts it to floats.
const CLOSING = `
    return vec4f(vec3f(vec3(mantis_result)), 1.0);
  }
}
`;

const AT_MODULE_SCOPE =
  /^(?:(?:fn|struct|alias|const|override|enable|requires|diagnostic) |var < |@)/;
const DECLARING = new Set(['let', 'var', 'const']);
const WRONG_TYPE =
  'An expression must give a vec3f, which is the colour, or one number, which is a grey. ' +
  'After a vec4f, write ".rgb".';
const MIXED_SIZES =
  '\nIn a comparison or a function call, a number does not stand for a vector. ' +
  'Write "vec3f(0.5)" in place of "0.5".';

export interface Expression {
  wgsl: string;
  /** Maps a place in `wgsl` to the user's own text. */
  origin(position: Position): Position;
  /** Rewrites a compiler's message about `wgsl`, so that it fits the user's own text. */
  reword(found: Diagnostic): string;
}

/** A part of the user's text, or generated text whose errors are reported at `offset`. */
interface Piece {
  text: string;
  offset: number;
  isGenerated?: boolean;
}

const endOf = (token?: Token) => (token ? token.offset + token.text.length : 0);
const opening = (tokens: readonly Token[]) => `${tokens[0]?.text} ${tokens[1]?.text} `;

/** Rejects Python syntax that a NumPy user may type, since WGSL's messages for it are unclear. */
function refusePython(source: string, tokens: readonly Token[]): void {
  tokens.forEach(({ text, offset }, index) => {
    const [before, after, name] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const refuse = (message: string) => {
      throw new ShaderProblem(message, positionAt(source, offset));
    };
    if (text === '*' && after?.text === '*' && after.offset === offset + 1) {
      refuse('WGSL has no "**". Write "x * x", or "pow(x, vec3f(2.2))".');
    }
    if (text === '#') refuse('A comment starts with "//" in a shader.');
    if (index === 0 && after?.text === '=' && name?.text !== '=') {
      refuse(`Declare a name as in "let ${text} = a - b;".`);
    }
    if (text === 'np' && before?.text !== '.' && after?.text === '.' && name) {
      const isDeclared = tokens.some(
        (one, at) => DECLARING.has(one.text) && tokens[at + 1]?.text === 'np',
      );
      if (!isDeclared) refuse('An expression is WGSL, not Python. Remove "np.".');
    }
  });
}

/** The tokens of the expression that ends the text. Empty if the text ends in a declaration. */
function lastExpression(source: string, statement: readonly Token[]): readonly Token[] {
  const [first] = statement;
  if (first && DECLARING.has(first.text)) {
    const lineEnd = source.indexOf('\n', first.offset);
    const isUnended = statement.at(-1)?.text !== ';';
    const onFirstLine = statement.filter(({ offset }) => offset < lineEnd);
    if (isUnended && onFirstLine.length > 0 && onFirstLine.length < statement.length) {
      const message = `End each "${first.text}" line with ";", and put the expression last.`;
      throw new ShaderProblem(message, positionAt(source, endOf(onFirstLine.at(-1))));
    }
    return [];
  }
  if (AT_MODULE_SCOPE.test(opening(statement)) || statement.at(-1)?.text === '}') return [];
  return statement.slice(
    first?.text === 'return' ? 1 : 0,
    statement.at(-1)?.text === ';' ? -1 : undefined,
  );
}

function joinPieces(source: string, pieces: readonly Piece[], resultAt: number): Expression {
  const wgsl = pieces.map(({ text }) => text).join('');
  return {
    wgsl,
    origin(position) {
      let rest = offsetAt(wgsl, position);
      for (const { text, offset, isGenerated } of pieces) {
        if (rest < text.length) return positionAt(source, isGenerated ? offset : offset + rest);
        rest -= text.length;
      }
      return positionAt(source, resultAt);
    },
    reword({ message, ...position }) {
      if (offsetAt(wgsl, position) > wgsl.length - CLOSING.length) return WRONG_TYPE;
      const mixesSizes =
        /vec3/.test(message) && /abstract|inconsistent type|(?<![<\w])f32/i.test(message);
      return mixesSizes ? message + MIXED_SIZES : message;
    },
  };
}

/** Wraps WGSL that has no entry point. Returns undefined if the text ends in no expression. */
export function wrapExpression(source: string): Expression | undefined {
  const statements = splitStatements(source);
  const expression = lastExpression(source, statements.at(-1) ?? []);
  if (!expression[0]) return undefined;
  const all = statements.flat();
  refusePython(source, all);
  // The view shows an output that reads B as a difference, so B is read only if it is used.
  const mentions = (name: string) =>
    all.some(({ text }, index) => text === name && all[index - 1]?.text !== '.');

  const [start, end] = [expression[0].offset, endOf(expression.at(-1))];
  const stretch = (from: number, to: number) => ({ text: source.slice(from, to), offset: from });
  const generated = (text: string, offset: number) => ({ text, offset, isGenerated: true });
  const outside: Piece[] = [];
  const inside: Piece[] = [];
  let taken = 0;
  for (const tokens of statements.slice(0, -1)) {
    const piece = stretch(taken, (taken = endOf(tokens.at(-1))));
    (AT_MODULE_SCOPE.test(opening(tokens)) ? outside : inside).push(piece);
  }
  // The inner block lets the user redeclare `a` and `b`. Comments are kept for `@param`.
  const pieces = [
    ...outside,
    generated(`${outside.length > 0 ? '\n' : ''}${openMain(mentions)}\n  {\n`, start),
    ...inside,
    stretch(taken, statements.at(-1)?.[0]?.offset ?? start),
    generated('\n    let mantis_result = ', start),
    stretch(start, end),
    generated(';', end),
    stretch(endOf(statements.at(-1)?.at(-1)), source.length),
    generated(CLOSING, start),
  ];
  return joinPieces(source, pieces, start);
}
