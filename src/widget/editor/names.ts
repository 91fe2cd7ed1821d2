/** The names to offer at a place in a shader: the language's, the prelude's and the user's own. */

import { openMain } from '../../shader/expression';
import { parseInputs } from '../../shader/inputs';
import { PRELUDE } from '../../shader/link';
import { MESH_PRELUDE } from '../../shader/mesh/interface';
import { declareParams, parseParams } from '../../shader/params';
import { unlessFaulty } from '../unless-faulty';
import { readMetal, readWgsl, scopeAt, withoutComments, type Name, type Scope } from './scope';
import { METAL, wordsOf, type Words } from './words';

/** The names that only Metal has in scope, written in the prelude's WGSL notation. */
const METAL_ONLY = {
  always: `var frag: Fragment;
    struct texture_2d { sample: method, read: method, get_width: method, get_height: method }
    struct Layer { sample: method }`,
  mesh: `var in: FragmentIn; var positionInGrid: uint3; var lid: uint; var tid: uint;
    var props: Grid; struct Grid { set_threadgroups_per_grid: method }
    var output: Mesh; struct Mesh {
      set_vertex: method, set_primitive: method, set_index: method, set_primitive_count: method }`,
};
/** Matches a path such as `uni.touch.` or `payload.vertices[i].` just before the cursor. */
const MEMBER_PATH = /[A-Za-z_]\w*(?:\[[^\]]*\])?(?:\s*\.\s*\w+(?:\[[^\]]*\])?)*(?=\s*\.\s*$)/;
const LONGEST_PATH = 200;

function libraryScope(...libraries: string[]): Scope {
  const text = libraries.join('\n');
  const { names, structs } = scopeAt(text, text.length, readWgsl);
  return { names: names.filter(({ label }) => !label.startsWith('mantis_')), structs };
}

export const PRELUDE_NAMES = libraryScope(...PRELUDE, MESH_PRELUDE).names.map(({ label }) => label);

/** Metal gets only the prelude's variables, since its functions and types are in its own lists. */
function givenScopes(words: Words, isMesh: boolean): Scope[] {
  const prelude = libraryScope(...PRELUDE, isMesh ? MESH_PRELUDE : '');
  if (words !== METAL) return [prelude];
  const names = prelude.names.filter(({ kind }) => kind === 'variable');
  return [{ ...prelude, names }, libraryScope(METAL_ONLY.always, isMesh ? METAL_ONLY.mesh : '')];
}

/** A WGSL text with no entry point is an expression, which has the pixel's colours in scope. */
function expressionScope(source: string, words: Words): Scope {
  const hasEntryPoint = /\bfn\s+(?:main|fragmentMesh)\b/.test(withoutComments(source));
  const scope = libraryScope(words === METAL || hasEntryPoint ? '' : openMain(() => true));
  return { ...scope, names: scope.names.filter(({ kind }) => kind === 'variable') };
}

function paramScope(source: string): Scope {
  const params = unlessFaulty(() => parseParams(source)) ?? [];
  const scope = libraryScope(declareParams(params));
  for (const member of [...scope.structs.values()].flat()) {
    member.info = params.find(({ name }) => name === member.label)?.description || undefined;
  }
  return scope;
}

function inputScope(source: string): Scope {
  const inputs = unlessFaulty(() => parseInputs(source)) ?? [];
  const names = inputs.map(({ name, description }): Name => {
    return {
      label: name,
      kind: 'function',
      detail: '(uv: vec2f) -> vec4f',
      info: description || undefined,
    };
  });
  return { names, structs: new Map() };
}

function languageNames({ keywords, types, functions }: Words): Name[] {
  const named = (kind: Name['kind'], labels: readonly string[]) =>
    labels.map((label) => ({ label, kind }));
  return [...named('keyword', keywords), ...named('type', types), ...named('function', functions)];
}

/** The name of a value's type, or of its element type if it is an array. */
function structOf(name: Name | undefined): string {
  return /^(?:array<)?\s*(\w+)/.exec(name?.detail ?? '')?.[1] ?? '';
}

/** The names to offer for the word that starts at `offset`. Empty inside a comment. */
export function namesAt(source: string, offset: number): Name[] {
  const before = source.slice(0, offset);
  const code = withoutComments(`${before}_`);
  if (!code.endsWith('_')) return [];

  const words = wordsOf(source);
  const rest = source.slice(offset).replace(/^\w+/, '');
  const own = scopeAt(before + rest, offset, words === METAL ? readMetal : readWgsl);
  const isMesh = /\b(?:fragmentMesh|objectStage|meshStage)\s*\(/.test(source);
  const scopes = [
    ...givenScopes(words, isMesh),
    expressionScope(source, words),
    paramScope(source),
    inputScope(source),
    own,
  ];
  const all = [...languageNames(words), ...scopes.flatMap(({ names }) => names)];
  const inScope = new Map(all.map((name) => [name.label, name]));

  const lead = code.slice(0, -1).slice(-LONGEST_PATH);
  if (!/\.\s*$/.test(lead)) return [...inScope.values()].map(withoutInternals);
  const structs = new Map(scopes.flatMap((scope) => [...scope.structs]));
  const path = MEMBER_PATH.exec(lead)?.[0].replace(/\[[^\]]*\]|\s/g, '') ?? '';
  let members = [...inScope.values()];
  for (const step of path.split('.')) {
    members = structs.get(structOf(members.find(({ label }) => label === step))) ?? [];
  }
  return members;
}

function withoutInternals(name: Name): Name {
  return name.detail?.includes('mantis_') ? { ...name, detail: undefined } : name;
}
