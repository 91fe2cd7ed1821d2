import type { Declarator, FunctionSyntax } from '../parser/syntax';
import type { Expr, Routine, Statement, Variable } from '../program';
import { fail, unsupported } from '../refusal';
import { type Opaque, pointerTo, sameType, type Struct, type Type, VOID } from '../types';
import { keepThreadsForBarriers } from './barriers';
import { coerce } from './conversions';
import { bindEntryParameters } from './entry-parameters';
import { checkExpression } from './expressions';
import { culling, entryParameters } from './host';
import { cast, defaultValue } from './initializers';
import { qualifiedScope } from './lookup';
import { assignment, constant, evaluate, member, newVariable, reference } from './nodes';
import { type Context, nested, Scope } from './scope';
import { checkStatements } from './statements';
import { checkStorable, declaredType, isAuto, resolveType, withSizes } from './type-names';
import { isConstant } from './variables';

/** The result of an `auto` function, until its first `return`. */
export const UNDEDUCED: Opaque = { kind: 'void', name: 'auto' };

function checkParameter(context: Context, declarator: Declarator): Variable {
  const { id, indirection, sizes } = declarator;
  if (isAuto(declarator.type))
    unsupported("'auto' parameters are templates, which are", 'name the type', id.at);
  if (indirection === '*' && sizes.length)
    unsupported('arrays of pointers are', 'use an array of arrays', id.at);
  const decays = sizes.length > 0 && !indirection;
  const declared = withSizes(
    context,
    resolveType(context, declarator.type),
    sizes.slice(Number(decays)),
    id.at,
  );
  if (declared.kind !== 'struct') checkStorable(declared, id.at);
  const type = decays || indirection === '*' ? pointerTo(declared) : declared;
  // Types such as textures have no state to change, so a reference to one can be a copy.
  const isHandle = ['texture', 'sampler', 'mesh', 'grid'].includes(type.kind);
  const storage = (indirection || decays) && !isHandle ? 'reference' : 'parameter';
  return { ...newVariable(id.text, type, id.at), storage, readonly: isConstant(declarator) };
}

function resultType(context: Context, { head }: FunctionSyntax): Type {
  if (head.indirection === '*')
    unsupported('returning a pointer is', 'return the value or an index', head.id.at);
  if (isAuto(head.type)) return UNDEDUCED;
  return declaredType(context, head);
}

function sameParameters(a: Variable[], b: Variable[]): boolean {
  const same = (one: Variable, other?: Variable) =>
    other?.storage === one.storage &&
    sameType(one.type, other.type) &&
    (one.storage !== 'reference' || one.readonly === other.readonly);
  return a.length === b.length && a.every((parameter, i) => same(parameter, b[i]));
}

function overloadsIn(scope: Scope, { role, head: { id } }: FunctionSyntax): Routine[] {
  if (role !== 'plain') {
    const owner = scope.owner ?? fail('this belongs inside a struct', id.at);
    return role === 'constructor' ? owner.constructors : owner.conversions;
  }
  const entity = scope.entities.get(id.text);
  if (entity?.kind === 'functions') return entity.routines;
  const routines: Routine[] = [];
  scope.declare(id, { kind: 'functions', routines });
  return routines;
}

function checkEntryPoint({ head: { id } }: FunctionSyntax, result: Type): void {
  if (id.text.endsWith('Stage')) {
    if (result !== VOID) fail(`'${id.text}' must return void`, id.at);
  } else if (result.name !== 'half4' && result.name !== 'float4') {
    fail(`a fragment function must return half4 or float4, not ${result.name}`, id.at);
  }
}

/** Declares a function. The caller runs `checkBody`, which in a struct must wait for the `}`. */
export function declareFunction(
  outer: Context,
  syntax: FunctionSyntax,
): { routine: Routine; checkBody: () => void } {
  const { unit } = outer;
  const { id, type, indirection } = syntax.head;
  const isOutside = outer.routine && !outer.scope.owner;
  const home = type.specifiers.has('friend')
    ? outer.scope.parent
    : isOutside
      ? unit.global
      : qualifiedScope(outer, id.qualifiers);
  if (!home) fail(`unknown struct or namespace '${id.qualifiers.join('::')}'`, id.at);
  const context: Context = { unit, scope: id.qualifiers.length ? home : outer.scope };
  const result = resultType(context, syntax);
  const implicit = home === unit.global ? entryParameters(unit, id.text, id.at) : undefined;
  if (implicit) checkEntryPoint(syntax, result);
  const parameters =
    implicit ?? syntax.parameters.map((parameter) => checkParameter(context, parameter));
  const defaults = parameters.map(({ type }, i) => {
    const initial = implicit ? undefined : syntax.parameters[i]?.initial;
    return initial && coerce(context, checkExpression(context, initial), type);
  });

  if (
    syntax.role === 'constructor' &&
    syntax.body &&
    parameters.length === 1 &&
    parameters[0]?.type === result
  ) {
    unsupported('copy constructors are', 'structs are copied member by member', id.at);
  }
  const overloads = overloadsIn(home, syntax);
  const isStatic =
    type.specifiers.has('static') ||
    overloads.some((other) => !other.isMember && sameParameters(other.parameters, parameters));
  const isMember = home.owner !== undefined && syntax.role !== 'constructor' && !isStatic;
  if (isMember && home.owner) {
    parameters.unshift({
      ...newVariable('self', home.owner, id.at),
      storage: 'reference',
      readonly: syntax.isConst,
    });
    defaults.unshift(undefined);
  }
  const earlier = overloads.find(
    (other) =>
      sameParameters(other.parameters, parameters) &&
      (syntax.role !== 'conversion' || sameType(other.result, result)),
  );
  const routine: Routine = earlier ?? {
    name: id.text,
    at: id.at,
    result,
    parameters,
    defaults,
    isMember,
    isExplicit: type.specifiers.has('explicit'),
    isConstexpr: type.specifiers.has('constexpr'),
    referencesReturned: indirection === '&' ? [] : undefined,
    hasEffects: false,
    callees: new Map(),
  };
  if (!earlier) {
    overloads.push(routine);
    unit.routines.push(routine);
  } else if (result !== UNDEDUCED && !sameType(earlier.result, result)) {
    fail(`'${id.text}' was declared before as returning ${earlier.result.name}`, id.at);
  }
  routine.defaults = defaults.map((value, i) => value ?? routine.defaults[i]);
  const checkBody = () => {
    if (!syntax.body) return;
    if (routine.body) fail(`'${id.text}' is already defined`, id.at);
    routine.parameters = parameters;
    unit.definitions.set(syntax.head, routine);
    const inner = { unit, scope: new Scope(context.scope), routine };
    const input = id.text === 'fragmentMesh' && implicit?.[0];
    routine.body = [
      ...(input ? culling(inner, input) : []),
      ...bodyOf(inner, routine, syntax, implicit ? syntax.parameters : []),
    ];
  };
  return { routine, checkBody };
}

/** `listed` holds the parameters that an entry point declares, in addition to its implicit ones. */
function bodyOf(
  context: Context,
  routine: Routine,
  syntax: FunctionSyntax,
  listed: Declarator[],
): Statement[] {
  const { parameters, result, isMember, at } = routine;
  if (result.kind !== 'void') checkStorable(result, at);
  for (const parameter of parameters.slice(Number(isMember))) {
    checkStorable(
      parameter.type.kind === 'pointer' ? parameter.type.element : parameter.type,
      parameter.at,
    );
    const id = { qualifiers: [], text: parameter.name, at: parameter.at };
    context.scope.declare(id, { kind: 'value', expr: reference(parameter, at) });
  }
  const isConstructor = syntax.role === 'constructor';
  const self = isConstructor
    ? { ...newVariable('self', result, at), written: true }
    : isMember
      ? parameters[0]
      : undefined;
  const inner = { ...nested(context), self };
  const opening =
    self && isConstructor
      ? initializeMembers(inner, self, syntax)
      : bindEntryParameters(inner, listed);
  const body = opening.concat(checkStatements(inner, syntax.body ?? []));
  if (routine.result === UNDEDUCED) routine.result = VOID;
  if (routine.result === VOID) return keepThreadsForBarriers(routine, body);
  // C++ lets a function end without `return`, but WGSL does not.
  return [
    ...body,
    {
      kind: 'return',
      result: self && isConstructor ? reference(self, at) : constant(routine.result, 0, at),
      at,
    },
  ];
}

function initializeMembers(
  context: Context,
  self: Variable,
  { initializers }: FunctionSyntax,
): Statement[] {
  const { at } = self;
  const struct = self.type as Struct;
  const given = new Map<string, Expr>();
  for (const { id, args } of initializers) {
    const type =
      id.text === struct.name
        ? struct
        : struct.fields.find((field) => field.name === id.text)?.type;
    if (!type) fail(`${struct.name} has no member '${id.text}'`, id.at);
    given.set(
      id.text,
      cast(
        context,
        type,
        args.map((arg) => checkExpression(context, arg)),
        id.at,
      ),
    );
  }
  const delegated = given.get(struct.name);
  const declaration: Statement = {
    kind: 'declare',
    variable: self,
    initial: delegated ?? constant(struct, 0, at),
    at,
  };
  const assignments = (delegated ? [] : struct.fields).flatMap((field) => {
    const value = given.get(field.name) ?? field.initial ?? defaultValue(context, field.type, at);
    return value.value === 0
      ? []
      : evaluate(assignment(member(reference(self, at), field, at), value, at));
  });
  return [declaration, ...assignments];
}
