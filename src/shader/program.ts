/** Reads a user's shader, in either language, into WGSL and what is known about it. */

import { splitDeclarations, type Declaration } from './declarations';
import { wrapExpression, type Expression } from './expression';
import { parseInputs, renameInputCalls, type DeclaredInput } from './inputs';
import { isMetal, translateMetal, type Translation } from './metal';
import { excessNesting } from './nesting';
import { mayBeSwiftUi, parseParams, type Param } from './params';
import { MAX_SHADER_LENGTH, positionAt, ShaderProblem, type Position } from './problem';
import { rememberRecent } from './recent';

const START = { line: 1, column: 1 };

export interface Program {
  /** The user's code as WGSL, without the prelude. */
  wgsl: string;
  /** Set only for a Metal shader. */
  metal?: Translation;
  /** Set only if the text is just an expression. */
  expression?: Expression;
  params: readonly Param[];
  inputs: readonly DeclaredInput[];
  declarations: ReadonlyMap<string, Declaration>;
  isMesh: boolean;
  readsTime: boolean;
  readsScale: boolean;
  readsTouch: boolean;
  discards: boolean;
  /** Maps a place in `wgsl` to the user's own text. */
  origin(position: Position): Position;
}

/**
 * Normalizes the white space that editors and web pages add. Each token keeps its line and column.
 */
function normalize(source: string): string {
  return source
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\0\v\f\u0085\u00a0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff]/g, ' ');
}

function readsUniform(declarations: readonly Declaration[], member: string): boolean {
  const isMember = ({ tokens }: Declaration) =>
    tokens.some(
      ({ text }, index) =>
        text === member && tokens[index - 1]?.text === '.' && tokens[index - 2]?.text !== 'params',
    );
  return declarations.some(({ mentions }) => mentions.has('uni')) && declarations.some(isMember);
}

function hasEntryPoint(wgsl: string): boolean {
  return splitDeclarations(wgsl).some(({ name }) => name === 'main' || name === 'fragmentMesh');
}

function read(given: string): Program {
  if (given.length > MAX_SHADER_LENGTH) {
    const message = `The shader has ${given.length} characters, and the limit is ${MAX_SHADER_LENGTH}. Shorten it.`;
    throw new ShaderProblem(message, START);
  }
  const source = normalize(given);
  const declared = parseParams(source);
  const inputs = parseInputs(source);
  const metal = isMetal(source)
    ? translateMetal(
        source,
        declared,
        inputs.map(({ name }) => name),
      )
    : undefined;
  const own = metal ? source : renameInputCalls(source, inputs);
  const expression = metal || hasEntryPoint(own) ? undefined : wrapExpression(own);
  const wgsl = (metal?.buffered ?? metal ?? expression)?.wgsl ?? own;
  const origin = (metal ?? expression)?.origin ?? ((position: Position) => position);
  const list = splitDeclarations(wgsl);
  const reserved = list.find(({ name }) => name.startsWith('mantis_'));
  if (reserved) {
    const message = `Names that start with "mantis_" are reserved. Rename "${reserved.name}".`;
    throw new ShaderProblem(message, origin(positionAt(wgsl, reserved.offset)));
  }
  const declarations = new Map(list.map((declaration) => [declaration.name, declaration]));
  const excess = excessNesting(wgsl, declarations);
  if (excess) throw new ShaderProblem(excess.message, origin(positionAt(wgsl, excess.offset)));
  const isMesh = declarations.has('fragmentMesh');
  if (!isMesh && !declarations.has('main')) {
    const message =
      'The shader has no entry point. End it with an expression such as "abs(a - b)", ' +
      'or define "fn main(frag: Fragment) -> vec4f", ' +
      'or "fn fragmentMesh(in: FragmentIn) -> vec4f" to draw a mesh.';
    throw new ShaderProblem(message, START);
  }
  const discards = list.some(({ mentions }) => mentions.has('discard'));
  return {
    wgsl,
    params: metal?.params ?? declared,
    inputs,
    declarations,
    isMesh,
    readsTime: readsUniform(list, 'time'),
    readsScale: readsUniform(list, 'scale'),
    readsTouch: readsUniform(list, 'touch'),
    discards,
    origin,
    metal,
    expression,
  };
}

/** The Program for a shader's text. Recent results are cached. Throws a `ShaderProblem`. */
export const readProgram = rememberRecent(16, read);

/**
 * A shader's parameters. Only a SwiftUI function has to be compiled to find them. Throws a
 * `ShaderProblem`.
 */
export function paramsOf(shader: string): readonly Param[] {
  return mayBeSwiftUi(shader) ? readProgram(shader).params : parseParams(shader);
}
