/** Turns the Metal Shading Language into WGSL: preprocess, parse, check, emit. */
import { check } from './checker';
import { LIBRARY } from './checker/library';
import type { Parameter } from './checker/scope';
import { emit, type Translation } from './emitter';
import { parse } from './parser';
import { HOST_TYPES } from './parser/cursor';
import { OPERATOR_WORDS, RESERVED, STAGES, TEMPLATE_TYPES } from './parser/keywords';
import { preprocess } from './preprocessor';
import { builtinType, builtinTypeNames } from './types';

export { isMetal } from './detect';
export type { Translation };

export const METAL_KEYWORDS: readonly string[] = [
  ...RESERVED,
  ...STAGES,
  ...OPERATOR_WORDS.keys(),
  'this',
].filter((word) => !builtinType(word));
export const METAL_TYPES: readonly string[] = [
  ...builtinTypeNames(),
  ...TEMPLATE_TYPES,
  ...HOST_TYPES,
];
export const METAL_FUNCTIONS: readonly string[] = [...LIBRARY.keys(), 'as_type'];

/** Throws a `ShaderProblem`, placed in `source`, for whatever cannot be translated. */
export function translateMetal(source: string, params: readonly Parameter[]): Translation {
  return emit(check(parse(preprocess(source)), params));
}
