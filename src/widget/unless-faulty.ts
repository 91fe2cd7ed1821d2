import { ShaderProblem } from '../shader/problem';

/** Null where `read` finds fault with the shader, which the picture's renderer reports. */
export function unlessFaulty<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof ShaderProblem) return null;
    throw error;
  }
}
