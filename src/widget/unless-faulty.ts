import { ShaderProblem } from '../shader/problem';

/**
 * The result of `read`, or null if it throws a `ShaderProblem`. The renderer reports that error.
 */
export function unlessFaulty<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof ShaderProblem) return null;
    throw error;
  }
}
