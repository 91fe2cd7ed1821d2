/** Finds out what it can from a mesh shader's calls, without running the shader. */

import type { Declaration, Token } from '../declarations';
import type { Program } from '../program';
import type { Fail } from './cursor';

const LAUNCH = 'set_threadgroups_per_grid';
const STAGE_OF = new Map<string, string>([
  [LAUNCH, 'objectStage'],
  ['set_vertex', 'meshStage'],
  ['set_primitive', 'meshStage'],
  ['set_index', 'meshStage'],
  ['set_primitive_count', 'meshStage'],
  ...['discard', 'dpdx', 'dpdy', 'fwidth', 'textureSample'].map(
    (name) => [name, 'fragmentMesh'] as const,
  ),
]);
const LITERAL_GRID = /^\(vec3(?:u|<u32>)?\((\d+)u?(?:,(\d+)u?,(\d+)u?)?\)\)/;
const LITERAL_GRID_TOKENS = 14;

function reachedFrom({ declarations }: Program, stage: string): Declaration[] {
  const names = new Set([stage]);
  // A Set's iterator also visits the items that are added during the loop.
  for (const name of names) {
    declarations.get(name)?.tokens.forEach(({ text }, index, tokens) => {
      if (tokens[index + 1]?.text === '(') names.add(text);
    });
  }
  return [...names].flatMap((name) => declarations.get(name) ?? []);
}

/** The first use of the module-scope `name` in a function. Members and locals do not count. */
function useOf(name: string, { tokens }: Declaration): Token | undefined {
  const uses = tokens.flatMap((token, index) => {
    const [before = '', after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    const isLocal = after === ':' || ['let', 'var', 'const'].includes(before);
    return token.text === name && before !== '.' ? [{ token, isLocal }] : [];
  });
  return uses[0]?.isLocal ? undefined : uses[0]?.token;
}

function firstUse(name: string, functions: readonly Declaration[]): Token | undefined {
  return functions.flatMap((declaration) => useOf(name, declaration) ?? [])[0];
}

/**
 * Reports what a stage may not use. A compiler's message would give no position, or would name
 * bindings that the user has never seen.
 */
export function checkStageCalls(program: Program, fail: Fail): void {
  for (const stage of ['objectStage', 'meshStage', 'fragmentMesh']) {
    const functions = reachedFrom(program, stage);
    for (const [name, home] of STAGE_OF) {
      const use = home !== stage && !program.declarations.has(name) && firstUse(name, functions);
      if (use) fail(`${stage} cannot use ${name}, which works only in ${home}.`, use.offset);
    }
  }
  const use = firstUse('payload', reachedFrom(program, 'fragmentMesh'));
  if (use)
    fail('fragmentMesh cannot read the payload. Pass values in VertexOut or PrimOut.', use.offset);
}

/** The shader's own variables in the workgroup address space that `stage` uses. */
export function sharedVariables(program: Program, stage: string): Declaration[] {
  const functions = reachedFrom(program, stage);
  return [...program.declarations.values()].filter(
    ({ name, keyword, mentions }) =>
      keyword === 'var' &&
      mentions.has('workgroup') &&
      functions.some((user) => user.mentions.has(name)),
  );
}

/** The most groups that an object can launch. Infinity unless every call has a literal grid. */
export function mostGroups(program: Program): number {
  let most = 1;
  for (const { tokens } of reachedFrom(program, 'objectStage')) {
    tokens.forEach(({ text }, index) => {
      if (text !== LAUNCH) return;
      const call = tokens.slice(index + 1, index + 1 + LITERAL_GRID_TOKENS);
      const [, x, y = x, z = x] = LITERAL_GRID.exec(call.map((token) => token.text).join('')) ?? [];
      most = Math.max(most, x ? Number(x) * Number(y) * Number(z) : Infinity);
    });
  }
  return most;
}
