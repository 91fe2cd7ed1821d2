import { ShaderProblem } from '../shader/problem';

/** What went wrong, as a sentence for the user. */
export function reasonOf(error: unknown): string {
  if (error instanceof ShaderProblem) {
    return `The shader has an error on line ${error.diagnostic.line}: ${error.message}`;
  }
  return error instanceof Error ? error.message : String(error);
}
