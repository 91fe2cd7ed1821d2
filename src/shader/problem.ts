/** In characters, for either language. */
export const MAX_SHADER_LENGTH = 1_000_000;

/** A place in a text. Lines and columns count from 1; a column counts UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** An error in a shader, with its position in the user's own text. */
export interface Diagnostic extends Position {
  message: string;
}

/** Thrown for a fault in the user's shader, whichever compiler found it. */
export class ShaderProblem extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, { line, column }: Position) {
    super(message);
    this.name = 'ShaderProblem';
    this.diagnostic = { line, column, message };
  }
}

export function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export function offsetAt(text: string, { line, column }: Position): number {
  const above = text.split('\n', line - 1);
  return above.reduce((sum, { length }) => sum + length + 1, column - 1);
}
