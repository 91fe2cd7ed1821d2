/** Turns the Metal Shading Language into WGSL: preprocess, parse, check, emit. */
import type { Param } from '../params';
import { check, hostProgram } from './checker';
import { LIBRARY } from './checker/library';
import { emit, type Emitted } from './emitter';
import { memberNames } from './emitter/names';
import { chooseEntries } from './entry-points';
import { parse } from './parser';
import { HOST_TYPES } from './parser/cursor';
import { OPERATOR_WORDS, RESERVED, STAGES, TEMPLATE_TYPES } from './parser/keywords';
import { preprocess } from './preprocessor';
import { withSwiftUiHeader } from './swiftui/header';
import { writeMain } from './swiftui/main';
import { builtinType, builtinTypeNames } from './types';

export { isMetal } from './detect';

export interface Translation extends Emitted {
  /** The parameters that the text declares, and those made for a SwiftUI function's arguments. */
  params: readonly Param[];
  /** A SwiftUI function reads its images and colour parameters in sRGB, not the working space. */
  isSwiftUi: boolean;
}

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
export const METAL_FUNCTIONS: readonly string[] = [...LIBRARY.keys(), 'as_type'].filter(
  (name) => !name.startsWith('mantis_'),
);

/** Throws a `ShaderProblem` with a position in `source` if the text cannot be translated. */
export function translateMetal(
  source: string,
  declared: readonly Param[],
  inputs: readonly string[] = [],
): Translation {
  const parsed = parse(withSwiftUiHeader(preprocess(source)));
  const { declarations, stitchable } = chooseEntries(source, parsed);
  const unit = check(declarations, declared, inputs);
  const program = stitchable
    ? { entryPoints: [writeMain(unit, stitchable, source)], globals: unit.globals }
    : hostProgram(unit);
  const members = memberNames(unit.params.map(({ name }) => name));
  const params = unit.params.map((param, i) => ({ ...param, member: members[i] }));
  return Object.assign(emit(program), { params, isSwiftUi: stitchable !== undefined });
}
