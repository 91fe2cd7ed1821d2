import { MAX_SHADER_LENGTH, type Position, ShaderProblem } from '../problem';

/** A position in the Metal text. A macro's output has the position where the macro was used. */
export interface Site extends Position {
  macro?: string;
}

export const LIMITS = {
  sourceLength: MAX_SHADER_LENGTH,
  tokens: 300_000,
  macroTokens: 200_000,
  /** Brackets, blocks, macro arguments and types. It also bounds this compiler's own stack. */
  nesting: 100,
  /** Scalars in one array or struct. */
  typeSize: 262_144,
  /** Expressions and constants in the translation. */
  pieces: 400_000,
};

export function fail(message: string, at: Site): never {
  throw new ShaderProblem(at.macro ? `${message} (in macro '${at.macro}')` : message, at);
}

export function unsupported(what: string, remedy: string, at: Site): never {
  fail(`${what} not supported: ${remedy}`, at);
}

/** Counts the levels of a recursive walk, and fails before the JavaScript stack runs out. */
export class Depth {
  private level = 0;

  constructor(private readonly limit = LIMITS.nesting) {}

  enter(at: Site): void {
    if (++this.level > this.limit) {
      fail(`nesting is too deep (the limit is ${LIMITS.nesting} levels): split it up`, at);
    }
  }

  leave(levels = 1): void {
    this.level -= levels;
  }
}

/** Fails if the translation has grown to more than `LIMITS.pieces`. */
export function limitPieces(count: number, at: Site): void {
  if (count > LIMITS.pieces) {
    fail('the translated shader would be too large: use smaller arrays or less code', at);
  }
}
