/** What can be told from a mesh shader's calls, without running it. */

import type { Declaration } from '../declarations';
import type { Program } from '../program';
import type { Fail } from './cursor';

const LAUNCH = 'set_threadgroups_per_grid';
const STAGE_OF = new Map([
  [LAUNCH, 'objectStage'],
  ['set_vertex', 'meshStage'],
  ['set_primitive', 'meshStage'],
  ['set_index', 'meshStage'],
  ['set_primitive_count', 'meshStage'],
]);
const LITERAL_GRID = /^\(vec3(?:u|<u32>)?\((\d+)u?(?:,(\d+)u?,(\d+)u?)?\)\)/;
const LITERAL_GRID_TOKENS = 14;

function reachedFrom({ declarations }: Program, stage: string): Declaration[] {
  const names = new Set([stage]);
  // A Set's iterator also visits what is added on the way.
  for (const name of names) {
    declarations.get(name)?.tokens.forEach(({ text }, index, tokens) => {
      if (tokens[index + 1]?.text === '(') names.add(text);
    });
  }
  return [...names].flatMap((name) => declarations.get(name) ?? []);
}

/** A compiler would speak of bindings that the user has never seen, or say nothing. */
export function checkStageCalls(program: Program, fail: Fail): void {
  for (const stage of ['objectStage', 'meshStage', 'fragmentMesh']) {
    for (const { text, offset } of reachedFrom(program, stage).flatMap(({ tokens }) => tokens)) {
      const home = program.declarations.has(text) ? stage : (STAGE_OF.get(text) ?? stage);
      if (home !== stage) fail(`${stage} cannot call ${text}. Call it in ${home}.`, offset);
    }
  }
}

/** The most groups that an object can launch; Infinity unless each call spells its grid out. */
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
