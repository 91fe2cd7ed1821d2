/**
 * A WGSL pointer has an address space, cannot point into a vector, and may not overlap another. So
 * a function is written once for each way in which its references are bound.
 */
import { EFFECTFUL, type Expr, type ExprOf, type Variable, writableRoot } from '../program';
import { fail } from '../refusal';
import { VOID } from '../types';
import { atom, call, type Code } from './code';
import { frozenPlace } from './copies';
import { emitValue } from './expressions';
import { literal } from './literals';
import type { Variant } from './module';
import { emitPlace, emitStore, placeCode } from './places';
import { emitStatements } from './statements';
import { isLarge } from './tables';
import type { Place, Writer } from './writer';

export type Passing = { target?: Place['target'] } & (
  | { mode: 'value' | 'pointer' }
  /** The function refers to the module's variable directly. */
  | { mode: 'module'; place: Place }
  /** The argument is a part of another argument. */
  | { mode: 'part'; of: number; path: string }
);

function contains(whole: Place, part: Place): boolean {
  const follows =
    part.path.startsWith(whole.path) && /^(?:$|[.[])/.test(part.path.slice(whole.path.length));
  return (
    whole.root === part.root &&
    whole.space === 'function' &&
    whole.isFixed &&
    part.isFixed &&
    follows
  );
}

function choosePassings(
  parameters: Variable[],
  args: Expr[],
  places: (Place | undefined)[],
): Passing[] {
  const owners = places.map((place, i) => {
    const wholes = places.flatMap((other, j) =>
      place && other && contains(other, place) ? [{ j, depth: other.path.length }] : [],
    );
    return wholes.sort((a, b) => a.depth - b.depth)[0]?.j ?? i;
  });
  return places.map((place, i): Passing => {
    if (!place) return { mode: 'value' };
    const { target } = place;
    const owner = owners[i] as number;
    const isWritten = parameters.some((parameter, j) => owners[j] === owner && parameter.written);
    if (isWritten && owner !== i) {
      return {
        mode: 'part',
        of: owner,
        path: place.path.slice(places[owner]?.path.length),
        target,
      };
    }
    const arg = args[i] as Expr;
    const isWorthNaming = writableRoot(arg) || (!isWritten && arg.type.kind !== 'numeric');
    if (place.space === 'module' && place.isFixed && isWorthNaming)
      return { mode: 'module', place };
    return { mode: isWritten ? 'pointer' : 'value', target };
  });
}

/** Copying a large global is slow to compile, and needless if the call cannot change it. */
function needsNoCopy(w: Writer, arg: Expr, callCost: number): boolean {
  if (frozenPlace(w, arg)) return true;
  if (arg.kind !== 'variable' || !isLarge(arg.type)) return false;
  return ['global', 'host'].includes(arg.variable.storage) && callCost !== EFFECTFUL;
}

export function emitCall(w: Writer, { routine, args, at, cost }: ExprOf<'call'>): Code {
  if (!routine.body) fail(`'${routine.name}' is declared but never defined`, at);
  if (w.module.program.entryPoints.includes(routine))
    fail(`'${routine.name}' cannot be called`, at);
  const places: (Place | undefined)[] = [];
  const values = w.inOrder(args, (arg, i) => {
    const { storage, written } = routine.parameters[i] as Variable;
    const isShared = storage === 'reference' || (!written && needsNoCopy(w, arg, cost));
    const place = isShared ? emitPlace(w, arg) : undefined;
    places.push(place);
    return place ? { ...placeCode(place), isStable: place.space !== 'value' } : emitValue(w, arg);
  });
  const passings = choosePassings(routine.parameters, args, places);
  const copies: [Expr, Code][] = [];
  const codes = passings.flatMap(({ mode }, i) => {
    const [arg, code, place] = [args[i] as Expr, values[i] as Code, places[i]];
    if (mode !== 'pointer') return mode === 'value' ? code : [];
    const isWritable = writableRoot(arg) && place?.space !== 'value';
    if (isWritable && place?.space === 'function' && !place.path)
      return atom(/^\(\*(\w+)\)$/.exec(code.text)?.[1] ?? `&${code.text}`);
    const copy = w.declare('var', 'argument', code);
    if (isWritable) copies.push([arg, copy]);
    return atom(`&${copy.text}`);
  });
  let result = call(w.module.variant(routine, passings), codes);
  if (routine.result === VOID) w.line(`${result.text};`);
  else if (copies.length) result = w.declare('let', 'result', result);
  for (const [arg, copy] of copies) emitStore(w, arg, copy);
  return routine.result === VOID ? literal(w.module, VOID, 0, at) : result;
}

/** Writes a function's header and body. */
export function emitFunction(w: Writer, { name, routine, passings }: Variant): void {
  const copies: string[] = [];
  const header = routine.parameters.flatMap((parameter, i) => {
    const passing = passings[i] as Passing;
    if (passing.mode === 'module') w.places.set(parameter, passing.place);
    if (passing.mode !== 'value' && passing.mode !== 'pointer') return [];
    const { mode, target } = passing;
    const type = target?.type ?? w.module.type(parameter.type);
    const local = w.names.fresh(parameter.name === 'self' ? 'object' : parameter.name);
    const isVariable = mode === 'pointer' || parameter.written;
    const root = mode === 'pointer' ? `(*${local})` : local;
    w.places.set(parameter, {
      root,
      path: '',
      space: isVariable ? 'function' : 'value',
      isFixed: true,
      target,
    });
    if (mode === 'pointer') return `${local}: ptr<function, ${type}>`;
    if (!parameter.written) return `${local}: ${type}`;
    const given = w.names.fresh(`${local}_in`);
    copies.push(`var ${local} = ${given};`);
    return `${given}: ${type}`;
  });
  passings.forEach((passing, i) => {
    if (passing.mode !== 'part') return;
    const whole = w.places.get(routine.parameters[passing.of] as Variable) as Place;
    w.places.set(routine.parameters[i] as Variable, {
      ...whole,
      path: passing.path,
      target: passing.target,
    });
  });
  const result = routine.result === VOID ? '' : ` -> ${w.module.type(routine.result)}`;
  w.block(`fn ${name}(${header.join(', ')})${result}`, () => {
    for (const copy of copies) w.line(copy);
    emitStatements(w, routine.body ?? []);
  });
}
