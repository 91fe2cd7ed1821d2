import type { Declarator, Expression } from '../parser/syntax';
import type { Expr, Statement, Variable } from '../program';
import { fail, unsupported } from '../refusal';
import { INT, partTypes, pointerTo, sameType, type Type } from '../types';
import { coerce } from './conversions';
import { checkDiscarded, checkExpression } from './expressions';
import { cast, defaultValue, initialize, initializeUnsized } from './initializers';
import { lookUp } from './lookup';
import { constant, member, newVariable, reference } from './nodes';
import { decay, pin, refuseReturnedReference, subscript } from './places';
import type { Context } from './scope';
import { isString, longestText } from './strings';
import { checkStorable, declaredType, isAuto, resolveType, withSizes } from './type-names';

export function isConstant({ type: { specifiers } }: Declarator): boolean {
  return specifiers.has('const') || specifiers.has('constant') || specifiers.has('constexpr');
}

/** The initial value of a declarator's variable or member. `given` is the value after its `=`. */
export function initialValue(context: Context, declarator: Declarator, given?: Expr): Expr {
  const { type, sizes, args, id } = declarator;
  const parts = args?.map((arg) => checkExpression(context, arg));
  const deduced =
    given?.kind === 'list' && given.args.length === 1 ? given.args[0] : (given ?? parts?.[0]);
  if (isAuto(type) && deduced) return deduced;
  if (given && sizes.length && !sizes[0]) {
    return initializeUnsized(
      context,
      withSizes(context, resolveType(context, type), sizes.slice(1), id.at),
      given,
    );
  }
  const declared = checkStorable(declaredType(context, declarator), id.at);
  if (parts) return cast(context, declared, parts, id.at);
  return given ? initialize(context, declared, given) : defaultValue(context, declared, id.at);
}

/** A reference or a pointer becomes another name for the place that it is initialized with. */
function bindAlias(context: Context, declarator: Declarator, target: Expr): Statement[] {
  const { id, indirection } = declarator;
  let place = target;
  if (!isAuto(declarator.type)) {
    const declared = declaredType(context, declarator);
    const type: Type = indirection === '*' ? pointerTo(declared) : declared;
    if (indirection === '&' && !isConstant(declarator) && !sameType(target.type, type)) {
      fail(`a reference to ${type.name} cannot refer to ${target.type.name}`, target.at);
    }
    place = coerce(context, target, type);
  } else if (indirection === '*' && target.type.kind === 'array')
    place = decay(target, target.type.element);
  if (place.type.kind !== 'pointer') checkStorable(place.type, id.at);
  if (!isConstant(declarator)) refuseReturnedReference(place, id.at);
  const before: Statement[] = [];
  const expr = pin(place, before, true);
  if (before.length && !context.routine) fail('a global reference must refer to a variable', id.at);
  context.scope.declare(id, { kind: 'value', expr });
  return before;
}

function storageOf(
  { routine }: Context,
  declarator: Declarator,
  initial: Expr,
): Variable['storage'] {
  const { specifiers } = declarator.type;
  if (specifiers.has('threadgroup')) return 'threadgroup';
  const isTable =
    isConstant(declarator) && initial.value !== undefined && initial.type.kind === 'array';
  if (routine && specifiers.has('static') && !isConstant(declarator)) {
    unsupported(
      'static variables in functions are',
      'pass the variable by reference',
      declarator.id.at,
    );
  }
  return !routine || isTable ? 'global' : 'local';
}

/** `auto [a, b] = whole`: each name stands for a part of an unnamed variable. */
function bindParts(context: Context, declarator: Declarator, given?: Expr): Statement[] {
  const { id, bindings = [] } = declarator;
  const statements = bindVariable(context, { ...declarator, bindings: undefined }, given);
  const whole = checkExpression(context, { kind: 'name', id, at: id.at });
  const { type } = whole;
  if (partTypes(type).length !== bindings.length)
    fail(`${type.name} does not have ${bindings.length} parts`, id.at);
  bindings.forEach((name, i) => {
    const field = type.kind === 'struct' && type.fields[i];
    const { at } = name;
    const expr = field ? member(whole, field, at) : subscript(whole, constant(INT, i, at), at);
    context.scope.declare(name, { kind: 'value', expr });
  });
  return statements;
}

/** An array of pointers to string literals is an array of rows, each as long as the longest. */
function bindStrings(context: Context, declarator: Declarator, given: Expr): Statement[] {
  const { id, sizes } = declarator;
  const items = given.kind === 'list' ? given.args : [given];
  const value = items.every((item) => isString(item)) && longestText(items)?.length;
  if (!value) unsupported('arrays of pointers are', 'use an array of arrays', id.at);
  const row: Expression = { kind: 'number', scalar: 'int', value, at: id.at };
  return bindVariable(
    context,
    { ...declarator, indirection: undefined, sizes: [...sizes, row] },
    given,
  );
}

export function bindVariable(context: Context, declarator: Declarator, given?: Expr): Statement[] {
  if (declarator.bindings) return bindParts(context, declarator, given);
  const { id, indirection } = declarator;
  if (indirection || (isAuto(declarator.type) && given?.type.kind === 'pointer')) {
    if (!given)
      unsupported('a pointer or reference without an initial value is', 'give it one', id.at);
    const isArray = indirection === '*' && declarator.sizes.length > 0;
    return (isArray ? bindStrings : bindAlias)(context, declarator, given);
  }
  const initial = initialValue(context, declarator, given);
  const variable = newVariable(id.text, checkStorable(initial.type, id.at), id.at);
  variable.storage = storageOf(context, declarator, initial);
  variable.readonly = isConstant(declarator);
  if (variable.readonly) variable.value = initial.value;
  context.scope.declare(id, { kind: 'value', expr: reference(variable, id.at) });
  if (variable.storage === 'local') return [{ kind: 'declare', variable, initial, at: id.at }];
  if (variable.storage === 'threadgroup' && given)
    fail('a threadgroup variable cannot have an initial value', id.at);
  variable.initial = initial;
  context.unit.globals.push(variable);
  return [];
}

export function checkVariable(context: Context, declarator: Declarator): Statement[] {
  const { initial, id, type, sizes, indirection, readsItself } = declarator;
  const isPlain = context.routine && !sizes.length && !indirection && !isAuto(type);
  // `float d = d + 1` reads the new variable, which is zero, unless an outer `d` exists.
  if (initial && readsItself && isPlain && !lookUp(context, id)) {
    const { at } = id;
    const declaration = bindVariable(context, {
      ...declarator,
      type: { ...type, specifiers: new Set() },
    });
    const target: Expression = { kind: 'name', id, at };
    return [
      ...declaration,
      ...checkDiscarded(context, { kind: 'assign', operator: '', target, source: initial, at }),
    ];
  }
  return bindVariable(context, declarator, initial && checkExpression(context, initial));
}
