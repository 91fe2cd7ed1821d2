/** Calls of the user's own functions: choosing among overloads, and passing arguments. */
import {
  COSTLY,
  EFFECTFUL,
  type Expr,
  type ExprOf,
  type Routine,
  type Statement,
  type Variable,
  writableRoot,
} from '../program';
import { fail, type Site } from '../refusal';
import { sameType, VOID } from '../types';
import { evaluateCall } from './constexpr';
import { coerce, PRICE, priceOf } from './conversions';
import { constant, costOf, evaluate, sequence, temporary } from './nodes';
import { markWritten, pin, refuseReturnedReference } from './places';
import { returnedPlace } from './returned-references';
import type { Context } from './scope';

export interface Match {
  routine: Routine;
  args: Expr[];
  price: number;
}

function isOutput({ storage, readonly }: Variable): boolean {
  return storage === 'reference' && !readonly;
}

function argumentPrice(parameter: Variable, arg: Expr, isObject: boolean): number {
  const price = priceOf(arg, parameter.type);
  // Given overloads for `T&` and `const T&`, a variable picks the first and a constant the second.
  if (!isOutput(parameter)) return price + (parameter.storage === 'reference' ? 0.01 : 0);
  if (parameter.type.kind === 'pointer') return price;
  if (!sameType(arg.type, parameter.type)) return PRICE.none;
  return writableRoot(arg) ? PRICE.exact : isObject ? 0.02 : PRICE.none;
}

/** The best of the routines for these arguments. A member function is given `object` as well. */
export function bestMatch(routines: Routine[], given: Expr[], object?: Expr): Match | undefined {
  let best: Match | undefined;
  for (const routine of routines) {
    const { parameters, defaults, isMember } = routine;
    const args = isMember && object ? [object, ...given] : given;
    let price = args.length > parameters.length ? PRICE.none : 0;
    parameters.forEach((parameter, i) => {
      const arg = args[i];
      price += arg ? argumentPrice(parameter, arg, isMember && !i) : defaults[i] ? 0 : PRICE.none;
    });
    if (price < (best?.price ?? PRICE.none)) best = { routine, args, price };
  }
  return best;
}

export function describeCall(name: string, args: Expr[]): string {
  return `${name}(${args.map((arg) => arg.type.name).join(', ')})`;
}

export function refuseCall(routines: Routine[], args: Expr[], at: Site): never {
  const forms = routines.slice(0, 4).map(({ name, parameters, isMember }) => {
    const types = parameters
      .slice(Number(isMember))
      .map((p) => p.type.name + (isOutput(p) && p.type.kind !== 'pointer' ? '&' : ''));
    return `${name}(${types.join(', ')})`;
  });
  const hint = forms.some((form) => form.includes('&'))
    ? ', where & needs a variable of exactly that type'
    : '';
  fail(
    `cannot call ${describeCall(routines[0]?.name ?? '', args)}: there is ${forms.join(' and ')}${hint}`,
    at,
  );
}

export function callBest(
  context: Context,
  routines: Routine[],
  args: Expr[],
  at: Site,
  object?: Expr,
): Expr {
  const match = bestMatch(routines, args, object) ?? refuseCall(routines, args, at);
  return invoke(context, match.routine, match.args, at);
}

export function invoke(context: Context, routine: Routine, given: Expr[], at: Site): Expr {
  const before: Statement[] = [];
  const hasEffects = routine.hasEffects || !routine.body;
  let cost = hasEffects ? EFFECTFUL : COSTLY;
  // If an output argument is a temporary, the function changes a copy. So use the returned value.
  const isTemporary = (parameter: Variable, i: number) =>
    parameter.written && isOutput(parameter) && !(given[i] && writableRoot(given[i]));
  const placeOf = routine.parameters.some(isTemporary) ? undefined : returnedPlace(routine);
  const args = routine.parameters.map((parameter, i) => {
    let arg = coerce(context, given[i] ?? (routine.defaults[i] as Expr), parameter.type);
    if (placeOf)
      arg = parameter.storage === 'reference' ? pin(arg, before, true) : temporary(arg, before);
    const mayWrite = routine.body ? parameter.written : !parameter.readonly;
    if (parameter.storage !== 'reference' || !mayWrite) return arg;
    cost = EFFECTFUL;
    refuseReturnedReference(arg, at);
    const root = writableRoot(arg);
    if (!root) {
      const isNull = arg.kind === 'address' && arg.isNull;
      if (parameter.written && arg.type.kind === 'pointer' && !isNull)
        fail(`'${routine.name}' changes this array, but it is constant`, arg.at);
      return arg;
    }
    if (arg.kind === 'variable' && arg.type.kind === 'pointer') root.written = true;
    else markWritten(context, arg.kind === 'address' ? arg.place : arg, at);
    return pin(arg, before, true);
  });
  const caller = context.routine;
  if (caller) {
    caller.hasEffects ||= hasEffects;
    if (!caller.callees.has(routine)) caller.callees.set(routine, at);
  }
  cost = Math.max(cost, costOf(args));
  const call: ExprOf<'call'> = { kind: 'call', routine, args, type: routine.result, at, cost };
  if (placeOf) return sequence([...before, evaluate(call)], placeOf(args));
  const mayFold = routine.isConstexpr && routine.result !== VOID && cost !== EFFECTFUL;
  const value = mayFold ? evaluateCall(context.unit, call) : undefined;
  return value === undefined ? sequence(before, call) : constant(call.type, value, at);
}
