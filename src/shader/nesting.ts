/** Rejects WGSL that is nested so deeply that a recursive GPU compiler would run out of stack. */

import { tokenize, type Declaration } from './declarations';

const MAX_NESTING = 1000;
const MAX_CHAIN = 4000;

const TOO_DEEP = `The nesting is too deep here: the limit is ${MAX_NESTING} levels of brackets. Split it up.`;
const TOO_LONG =
  `The nesting is too deep here: the limit is a chain of ${MAX_CHAIN} operators, "else if" ` +
  'branches, or declarations that each use the next. Split it up.';

const OPERATORS = new Set('+-*/%&|^!~<>.[');

export interface Excess {
  message: string;
  offset: number;
}

/** The counts for the text inside one pair of brackets. */
interface Level {
  /** The number of brackets around it, including the angle brackets of types. */
  nesting: number;
  /** The number of "<" that a ">" may still close. */
  angles: number;
  /** The operators in the current expression, and the longest chain inside its brackets. */
  operators: number;
  inner: number;
  branches: number;
  longest: number;
}

const levelAt = (nesting: number): Level => ({
  nesting,
  angles: 0,
  operators: 0,
  inner: 0,
  branches: 0,
  longest: 0,
});

/** The brackets of `wgsl` are known to be balanced. */
function excessInText(wgsl: string): Excess | null {
  const tokens = tokenize(wgsl);
  const outer: Level[] = [];
  let level = levelAt(0);
  for (const [index, { text, offset }] of tokens.entries()) {
    const next = tokens[index + 1]?.text ?? '';
    const isDecimalPoint = text === '.' && !/^[a-z_]/i.test(next);
    if (OPERATORS.has(text) && !isDecimalPoint) level.operators++;
    if (text === 'else') level.branches++;
    if (text === '<') level.angles++;
    if (text === '>' && level.angles > 0 && level.nesting + level.angles-- > MAX_NESTING) {
      return { message: TOO_DEEP, offset };
    }
    if (')]}'.includes(text)) {
      const { longest } = level;
      level = outer.pop() ?? level;
      level.inner = Math.max(level.inner, longest);
    }
    level.longest = Math.max(level.longest, level.branches + level.operators + level.inner);
    if (level.longest > MAX_CHAIN) return { message: TOO_LONG, offset };
    if (',;{}'.includes(text)) level.operators = level.inner = 0;
    if (';{'.includes(text) || ('&|'.includes(text) && next === text)) level.angles = 0;
    if (text === '}' && next !== 'else') level.branches = 0;
    if ('([{'.includes(text)) {
      if (outer.push(level) > MAX_NESTING) return { message: TOO_DEEP, offset };
      level = levelAt(level.nesting + level.angles + 1);
    }
  }
  return null;
}

/** A depth-first walk that keeps its own stack, since recursion could overflow here too. */
function excessInDeclarations(declarations: ReadonlyMap<string, Declaration>): Excess | null {
  const lengths = new Map<string, number>();
  const stack = [...declarations.values()].map((declaration) => ({ declaration, isLeft: false }));
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { declaration, isLeft } = visit;
    const { name, mentions, offset } = declaration;
    if (!isLeft && lengths.has(name)) continue;
    const used = [...mentions].flatMap((mention) => declarations.get(mention) ?? []);
    if (isLeft) {
      const length = used.reduce((most, one) => Math.max(most, lengths.get(one.name) ?? 0), 0) + 1;
      if (length > MAX_CHAIN) return { message: TOO_LONG, offset };
      lengths.set(name, length);
    } else {
      lengths.set(name, 0);
      stack.push({ declaration, isLeft: true });
      for (const one of used) stack.push({ declaration: one, isLeft: false });
    }
  }
  return null;
}

export function excessNesting(
  wgsl: string,
  declarations: ReadonlyMap<string, Declaration>,
): Excess | null {
  const inText = wgsl.length > MAX_NESTING ? excessInText(wgsl) : null;
  return inText ?? (declarations.size > MAX_CHAIN ? excessInDeclarations(declarations) : null);
}
