import { type Position, ShaderProblem } from '../problem';

export { isMetal } from './detect';

export interface Translation {
  wgsl: string;
  /** Maps a place in `wgsl` back to the Metal text. */
  origin(position: Position): Position;
}

export const METAL_KEYWORDS: readonly string[] = [];
export const METAL_TYPES: readonly string[] = [];
export const METAL_FUNCTIONS: readonly string[] = [];

export function translateMetal(
  source: string,
  params: readonly { name: string; kind: 'scalar' | 'vec2' | 'color' }[],
): Translation {
  throw new ShaderProblem(`Metal is not translated yet (${source.length}, ${params.length})`, {
    line: 1,
    column: 1,
  });
}
