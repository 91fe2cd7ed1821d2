import type { Param } from '../../params';
import type { Declaration } from '../parser/syntax';
import type { Program, Routine } from '../program';
import { fail, unsupported } from '../refusal';
import { checkDeclarations } from './declarations';
import { meshInterface } from './host';
import { Scope, type Unit } from './scope';

/** A depth-first search of the calls. It has its own stack, since a chain of calls may be long. */
function refuseRecursion(routines: Routine[]): void {
  const isOpen = new Map<Routine, boolean>();
  const open = (routine: Routine) => {
    isOpen.set(routine, true);
    return { routine, calls: [...routine.callees] };
  };
  for (const start of routines) {
    const path = isOpen.has(start) ? [] : [open(start)];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const [callee, at] = top.calls.pop() ?? [];
      if (!callee || !at) {
        isOpen.set(top.routine, false);
        path.pop();
      } else if (isOpen.get(callee)) {
        unsupported(`'${callee.name}' ends up calling itself, and recursion is`, 'use a loop', at);
      } else if (!isOpen.has(callee)) path.push(open(callee));
    }
  }
}

export function check(
  declarations: Declaration[],
  params: readonly Param[],
  inputs: readonly string[],
): Unit {
  const unit: Unit = {
    params,
    inputs,
    global: new Scope(),
    host: new Scope(),
    globals: [],
    routines: [],
    definitions: new Map(),
    partsFilled: 0,
    stepsEvaluated: 0,
  };
  checkDeclarations({ unit, scope: unit.global }, declarations);
  refuseRecursion(unit.routines);
  return unit;
}

/** The program of the entry points that the host calls by name. */
export function hostProgram(unit: Unit): Program {
  const defined = (name: string) => {
    const entity = unit.global.entities.get(name);
    return entity?.kind === 'functions' ? entity.routines.filter((routine) => routine.body) : [];
  };
  const { globals } = unit;
  const [fragmentMesh] = defined('fragmentMesh');
  if (fragmentMesh) {
    const entryPoints = [...defined('objectStage'), ...defined('meshStage'), fragmentMesh];
    return { entryPoints, globals, mesh: meshInterface(unit, fragmentMesh.at) };
  }
  const entryPoints = defined('main');
  if (entryPoints.length) return { entryPoints, globals };
  const at = unit.routines.at(-1)?.at ?? { line: 1, column: 1 };
  fail(
    "the shader needs 'fragment half4 main()', 'fragment float4 fragmentMesh()' or a [[stitchable]] function",
    at,
  );
}
