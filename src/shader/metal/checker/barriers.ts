/**
 * On Apple's GPUs, a barrier does not wait for a thread that has returned. In WGSL, every thread
 * must reach it. So a thread that returns early continues through the barriers, and does nothing
 * else.
 */
import { CHEAP, type Expr, type Routine, type Statement } from '../program';
import { BOOL } from '../types';
import { assignment, constant, evaluate, newVariable, reference } from './nodes';
import { hoist } from './statements';

function isBarrier(s: Statement): boolean {
  return (
    s.kind === 'evaluate' && s.expr.kind === 'intrinsic' && s.expr.name === 'threadgroup_barrier'
  );
}

function holds(s: Statement, test: (s: Statement) => boolean): boolean {
  const any = (body: Statement[]) => body.some((inner) => holds(inner, test));
  if (s.kind === 'if') return s.branches.some(({ body }) => any(body)) || any(s.otherwise);
  if (s.kind === 'switch') return s.cases.some(({ body }) => any(body));
  return s.kind === 'loop' ? any(s.body) : test(s);
}

/** Every thread runs these statements, so that all repeat a loop with a barrier equally often. */
function isBookkeeping(s: Statement): boolean {
  if (s.kind === 'declare') return s.initial.cost === CHEAP;
  if (s.kind !== 'evaluate') return s.kind === 'break' || s.kind === 'continue';
  const { expr } = s;
  if (expr.kind !== 'assign' || expr.source.cost !== CHEAP) return false;
  return expr.target.kind === 'variable' && expr.target.variable.storage === 'local';
}

/** Replaces `return` with `stop`, and lets a thread have effects only while it is `running`. */
function rewrite(body: Statement[], running: Expr, stop: Statement): Statement[] {
  const inner = (statements: Statement[]) => rewrite(statements, running, stop);
  return body.flatMap((s): Statement[] => {
    const { at } = s;
    const guard = (...body: Statement[]): Statement => ({
      kind: 'if',
      branches: [{ test: running, body }],
      otherwise: [],
      at,
    });
    if (s.kind === 'return') return [stop];
    if (isBarrier(s) || isBookkeeping(s)) return [s];
    if (s.kind === 'declare') {
      const declared: Statement[] = [];
      const assigned = guard(...hoist([s], declared));
      return [...declared, assigned];
    }
    const waits = holds(s, isBarrier);
    if (s.kind === 'loop' && waits) return [{ ...s, body: inner(s.body) }];
    if (s.kind !== 'if') return [guard(s)];
    const branches = s.branches.map(({ test, body }) => ({ test, body: inner(body) }));
    const choice = { ...s, branches, otherwise: inner(s.otherwise) };
    return [waits || s.branches.every(({ test }) => test.cost === CHEAP) ? choice : guard(choice)];
  });
}

export function keepThreadsForBarriers({ at }: Routine, body: Statement[]): Statement[] {
  const end = body.map((s) => holds(s, isBarrier)).lastIndexOf(true) + 1;
  const start = body.findIndex((s) => holds(s, ({ kind }) => kind === 'return'));
  if (start < 0 || start >= end) return body;
  const variable = { ...newVariable('running', BOOL, at), written: true };
  const running = reference(variable, at);
  const stop = evaluate(assignment(running, constant(BOOL, 0, at), at));
  return [
    ...body.slice(0, start),
    { kind: 'declare', variable, initial: constant(BOOL, 1, at), at },
    ...rewrite(body.slice(start, end), running, stop),
    { kind: 'if', branches: [{ test: running, body: body.slice(end) }], otherwise: [], at },
  ];
}
