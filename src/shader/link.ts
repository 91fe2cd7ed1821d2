/** Joins a user's program with the library code that it needs, and maps errors back. */

import { COLORMAP_FUNCTIONS } from './colormaps';
import { splitDeclarations, type Declaration } from './declarations';
import { declareInputs } from './inputs';
import { declareParams } from './params';
import color from './prelude/color.wgsl';
import inputs from './prelude/inputs.wgsl';
import maps from './prelude/maps.wgsl';
import noise from './prelude/noise.wgsl';
import swiftui from './prelude/swiftui.wgsl';
import { positionAt, type Diagnostic, type Position } from './problem';
import type { Program } from './program';
import { rememberRecent } from './recent';

/** The libraries that are in scope in every module. */
export const PRELUDE = [inputs, color, maps, noise, swiftui, COLORMAP_FUNCTIONS];

// Only Chrome refuses derivatives in non-uniform control flow. This line makes the compilers agree.
const FIRST_LINE = 'diagnostic(off, derivative_uniformity);\n';

const splitLibrary = rememberRecent(128, splitDeclarations);

export interface Linked {
  code: string;
  /** The library declarations that were included, and their names. */
  taken: readonly Declaration[];
  names: ReadonlySet<string>;
}

/**
 * Builds one WGSL module: the program's text, if there is one, and then each library declaration
 * that the program or `roots` reach. A program's own declaration overrides a library's, so a name
 * added to the prelude never breaks a shader. A later library overrides an earlier one.
 */
export function link(
  libraries: readonly string[],
  roots: readonly string[],
  program?: Program,
): Linked {
  const available = new Map<string, Declaration>();
  const declared = declareParams(program?.params ?? []) + declareInputs(program?.inputs ?? []);
  for (const library of [...PRELUDE, declared, ...libraries]) {
    for (const declaration of splitLibrary(library)) available.set(declaration.name, declaration);
  }
  const wanted = new Set(roots);
  for (const { name, mentions } of program?.declarations.values() ?? []) {
    available.delete(name);
    mentions.forEach((mention) => wanted.add(mention));
  }
  const taken: Declaration[] = [];
  // A Set's iterator also visits the items that are added during the loop.
  for (const name of wanted) {
    const declaration = available.get(name);
    if (!declaration) continue;
    taken.push(declaration);
    declaration.mentions.forEach((mention) => wanted.add(mention));
  }
  const parts = [FIRST_LINE + (program?.wgsl ?? ''), ...taken.map(({ text }) => text)];
  return { code: parts.join('\n'), taken, names: new Set(taken.map(({ name }) => name)) };
}

const SIGNATURES = new Map([
  ['main', 'fn main(frag: Fragment) -> vec4f'],
  ['fragmentMesh', 'fn fragmentMesh(in: FragmentIn) -> vec4f'],
  ['objectStage', 'fn objectStage(positionInGrid: vec3u)'],
  ['meshStage', 'fn meshStage(lid: u32, tid: u32)'],
]);

/**
 * Maps a compiler's error in the linked `code` to a position in the user's own text. An error in
 * library code is reported at the user's declaration that the library uses on that line.
 */
export function placeInSource(program: Program, code: string, found: Diagnostic): Diagnostic {
  const at = (position: Position, message = found.message) => ({
    ...program.origin(position),
    message,
  });
  const end = positionAt(program.wgsl, program.wgsl.length);
  const line = found.line - 1;
  if (line >= 1 && line <= end.line) {
    const place = { line, column: found.column };
    return at(place, program.expression?.reword({ ...found, ...place }));
  }

  const text = code.split('\n')[line] ?? '';
  const param = program.params.find(({ name }) => text.startsWith(`  @align(16) ${name}:`));
  if (param) return { ...param.position, message: found.message };
  for (const word of text.match(/\w+/g) ?? []) {
    const declaration = program.declarations.get(word);
    if (!declaration) continue;
    const signature = SIGNATURES.get(word);
    const hint = signature ? `\nDeclare it as "${signature}".` : '';
    return at(positionAt(program.wgsl, declaration.offset), found.message + hint);
  }
  const lastToken = positionAt(program.wgsl, program.wgsl.trimEnd().length);
  return at(line < 1 ? { line: 1, column: 1 } : lastToken);
}
