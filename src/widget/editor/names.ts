/** The names to offer at a place in a shader: the language's, the prelude's and the user's own. */

import { PRELUDE } from '../../shader/link';
import { declareParams, parseParams } from '../../shader/params';
import { unlessFaulty } from '../unless-faulty';
import { readMetal, readWgsl, scopeAt, withoutComments, type Name, type Scope } from './scope';
import { METAL, wordsOf, type Words } from './words';

/** What Metal's entry points have in scope, where WGSL's have arguments. */
const METAL_ARGUMENTS = `var frag: Fragment;
struct texture_2d { sample: float4, read: float4, get_width: uint, get_height: uint }`;
/** `uni.touch.` and `payload.vertices[i].`, as they stand before the cursor. */
const MEMBER_PATH = /[A-Za-z_]\w*(?:\[[^\]]*\])?(?:\s*\.\s*\w+(?:\[[^\]]*\])?)*(?=\s*\.\s*$)/;
const LONGEST_PATH = 200;

function libraryScope(...libraries: string[]): Scope {
  const text = libraries.join('\n');
  const { names, structs } = scopeAt(text, text.length, readWgsl);
  return { names: names.filter(({ label }) => !label.startsWith('mantis_')), structs };
}

const PRELUDE_SCOPE = libraryScope(...PRELUDE);

export const PRELUDE_NAMES: readonly string[] = PRELUDE_SCOPE.names.map(({ label }) => label);

function paramScope(source: string): Scope {
  const params = unlessFaulty(() => parseParams(source)) ?? [];
  const scope = libraryScope(declareParams(params));
  for (const member of [...scope.structs.values()].flat()) {
    member.info = params.find(({ name }) => name === member.label)?.description || undefined;
  }
  return scope;
}

function languageNames({ keywords, types, functions }: Words): Name[] {
  const named = (kind: Name['kind'], labels: readonly string[]) =>
    labels.map((label) => ({ label, kind }));
  return [...named('keyword', keywords), ...named('type', types), ...named('function', functions)];
}

/** The struct that a value of this type, or an element of it, is. */
function structOf(name: Name | undefined): string {
  return /^(?:array<)?\s*(\w+)/.exec(name?.detail ?? '')?.[1] ?? '';
}

/** `offset` is where the word starts that is being typed. In a comment there are none. */
export function namesAt(source: string, offset: number): Name[] {
  const before = source.slice(0, offset);
  const code = withoutComments(`${before}_`);
  if (!code.endsWith('_')) return [];

  const words = wordsOf(source);
  const rest = source.slice(offset).replace(/^\w+/, '');
  const own = scopeAt(before + rest, offset, words === METAL ? readMetal : readWgsl);
  const given = words === METAL ? [libraryScope(METAL_ARGUMENTS)] : [];
  const scopes = [PRELUDE_SCOPE, ...given, paramScope(source), own];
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
