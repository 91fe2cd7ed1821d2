/** Decides what a call, or an operator on the user's types, refers to. */
import { inputReader } from '../../inputs';
import type { ExpressionOf, Name } from '../parser/syntax';
import { refuseUnknown } from '../parser/unknown-names';
import type { Expr, Routine } from '../program';
import { fail, type Site } from '../refusal';
import { isFloat, numeric, type Type } from '../types';
import { bestMatch, callBest, describeCall, invoke, type Match, refuseCall } from './calls';
import { coerce, PRICE } from './conversions';
import { checkExpression } from './expressions';
import { cast } from './initializers';
import { callLambda } from './lambdas';
import { LIBRARY } from './library';
import { libraryName, lookUp, userMeanings } from './lookup';
import { callMethod } from './methods';
import { intrinsic, reference } from './nodes';
import type { Context, Entity } from './scope';

function routinesIn(entities: Entity[]): Routine[] {
  return entities.flatMap((entity) => (entity.kind === 'functions' ? entity.routines : []));
}

function methodsOf(type: Type, name: string): Routine[] {
  return type.kind === 'struct' ? routinesIn(type.scope.own(name)) : [];
}

/** Functions in the same scope as an argument's type. This is argument-dependent lookup. */
function neighbours(name: string, args: Expr[]): Routine[] {
  return args.flatMap(({ type }) =>
    routinesIn(('scope' in type && type.scope?.parent?.own(name)) || []),
  );
}

/** Calls the user's overload of an operator, if one fits. */
export function callOperator(
  context: Context,
  operator: string,
  operands: Expr[],
  at: Site,
): Expr | undefined {
  const isOverloadable = ({ type }: Expr) => type.kind === 'matrix' || 'scope' in type;
  if (!operands.some(isOverloadable)) return undefined;
  const name = `operator${operator}`;
  const free = [...routinesIn(context.scope.meanings(name)), ...neighbours(name, operands)];
  const match = bestMatch([...methodsOf((operands[0] as Expr).type, name), ...free], operands);
  const needsOverload = operands.some(({ type }) => type.kind === 'struct');
  return match && (needsOverload || match.price < PRICE.splat)
    ? invoke(context, match.routine, match.args, at)
    : undefined;
}

/** Older shaders may define functions with these names, so the user's version always wins. */
const HIDDEN_BY_THE_USERS = new Set(['integer_hash', 'white_noise']);

/** Whether the user's overload beats Metal's function of the same name, which fits any size. */
function outranksLibrary({ routine, args, price }: Match): boolean {
  const wantsFloat = args.some(({ type }) => type.kind !== 'numeric' || !isFloat(type.scalar));
  return (
    price < PRICE.promotion ||
    routine.isMember ||
    HIDDEN_BY_THE_USERS.has(routine.name) ||
    (price < PRICE.splat && wantsFloat && args.length > 1)
  );
}

/** Converts arguments in braces. The library takes no aggregates, so each is a scalar or vector. */
function withVectors(context: Context, args: Expr[]): Expr[] {
  const types = args.map(({ type }) => type).filter((type) => type.kind === 'numeric');
  const beside = types.find(({ size }) => size > 1);
  return args.map((arg) => {
    if (arg.kind !== 'list') return arg;
    const size = Math.min(Math.max(arg.args.length, 1), 4);
    return coerce(context, arg, beside ?? numeric('float', size));
  });
}

function readInput(context: Context, name: string, args: Expr[], at: Site): Expr | undefined {
  const index = context.unit.inputs.indexOf(name);
  const [uv, extra] = args;
  if (index < 0) return undefined;
  if (!uv || extra) return LIBRARY.has(name) ? undefined : fail(`'${name}' takes (float2 uv)`, at);
  const place = coerce(context, uv, numeric('float', 2));
  return intrinsic(inputReader(index), numeric('float', 4), [place], at);
}

function callNamed(context: Context, id: Name, args: Expr[]): Expr {
  const { at } = id;
  const meanings = userMeanings(context, id);
  const [nearest] = meanings;
  if (nearest?.kind === 'type') return cast(context, nearest.type, args, at);
  if (nearest?.kind === 'lambda') return callLambda(context, nearest, args, at);
  // A variable does not hide a function here, so `float length = length(p)` works as intended.
  const routines = [...new Set([...routinesIn(meanings), ...neighbours(id.text, args)])];
  const self = context.self && reference(context.self, at);
  const match = bestMatch(
    routines.filter((routine) => self || !routine.isMember),
    args,
    self,
  );
  if (match && outranksLibrary(match)) return invoke(context, match.routine, match.args, at);
  const name = libraryName(id);
  const input = match ? undefined : readInput(context, name, args, at);
  if (input) return input;
  const rule = LIBRARY.get(name);
  const builtin = rule?.({ context, name, args: withVectors(context, args), at });
  if (builtin) return builtin;
  if (match) return invoke(context, match.routine, match.args, at);
  if (routines.length) refuseCall(routines, args, at);
  if (rule) fail(`cannot call ${describeCall(name, args)}`, at);
  if (!lookUp(context, id)) refuseUnknown('function', id);
  return callObject(context, checkExpression(context, { kind: 'name', id, at }), args, at);
}

function callObject(context: Context, object: Expr, args: Expr[], at: Site): Expr {
  const routines = methodsOf(object.type, 'operator()');
  if (!routines.length) fail(`a value of type ${object.type.name} cannot be called`, at);
  return callBest(context, routines, args, at, object);
}

export function checkCall(
  context: Context,
  { callee, args: syntax, at }: ExpressionOf<'call'>,
): Expr {
  const args = syntax.map((arg) => checkExpression(context, arg));
  if (callee.kind === 'name') return callNamed(context, callee.id, args);
  if (callee.kind !== 'member')
    return callObject(context, checkExpression(context, callee), args, at);
  const object = checkExpression(context, callee.base);
  const routines = methodsOf(object.type, callee.member);
  if (routines.length) return callBest(context, routines, args, callee.at, object);
  return callMethod({ context, object, name: callee.member, args, at: callee.at });
}
