import type { Declaration, DeclarationOf, Declarator } from '../parser/syntax';
import { refuseUnknown } from '../parser/unknown-names';
import type { Statement } from '../program';
import { fail, unsupported } from '../refusal';
import { sameType } from '../types';
import { toCondition } from './conversions';
import { checkExpression } from './expressions';
import { declareFunction } from './functions';
import { checkLambda } from './lambdas';
import { qualifiedScope, userMeanings } from './lookup';
import { type Context, Scope } from './scope';
import { checkEnum, checkStruct } from './structs';
import { declaredType } from './type-names';
import { checkVariable } from './variables';

function checkAlias(context: Context, declarator: Declarator): void {
  const { id, indirection } = declarator;
  if (indirection)
    unsupported('aliases of pointers and references are', 'write the type in full', id.at);
  const type = declaredType(context, declarator);
  const earlier = context.scope.entities.get(id.text);
  if (earlier?.kind === 'type' && sameType(earlier.type, type)) return;
  if (type.name.startsWith('(unnamed') && 'scope' in type) type.name = id.text;
  context.scope.declare(id, { kind: 'type', type });
}

function checkNamespace(context: Context, { id, members }: DeclarationOf<'namespace'>): void {
  const earlier = context.scope.entities.get(id.text);
  const scope = earlier?.kind === 'namespace' ? earlier.scope : new Scope(context.scope);
  if (earlier?.kind !== 'namespace') context.scope.declare(id, { kind: 'namespace', scope });
  checkDeclarations({ ...context, scope }, members);
}

/** Metal's own names are always in scope, so `using` matters only for the user's namespaces. */
function checkUsing(context: Context, { id, isNamespace }: DeclarationOf<'using'>): void {
  const path = [...id.qualifiers, id.text];
  const opened = isNamespace && qualifiedScope(context, path);
  const [entity] = isNamespace ? [] : userMeanings(context, id);
  if (opened) context.scope.opened.add(opened);
  else if (entity) context.scope.declare(id, entity);
  else if (!path.includes('metal') && !path.includes('simd')) refuseUnknown('name', id);
}

function checkDeclaration(context: Context, declaration: Declaration): Statement[] {
  if (declaration.kind === 'variable') return checkVariable(context, declaration.declarator);
  if (declaration.kind === 'lambda') return checkLambda(context, declaration);
  if (declaration.kind === 'function') declareFunction(context, declaration).checkBody();
  else if (declaration.kind === 'alias') checkAlias(context, declaration.declarator);
  else if (declaration.kind === 'struct') checkStruct(context, declaration);
  else if (declaration.kind === 'enum') checkEnum(context, declaration);
  else if (declaration.kind === 'namespace') checkNamespace(context, declaration);
  else if (declaration.kind === 'using') checkUsing(context, declaration);
  else if (declaration.kind === 'assert') {
    const { value, at } = toCondition(context, checkExpression(context, declaration.test));
    if (value === 0) fail('this static_assert does not hold', at);
  }
  return [];
}

/** Declares each in the context's scope. Returns the statements that initialize local variables. */
export function checkDeclarations(context: Context, declarations: Declaration[]): Statement[] {
  return declarations.flatMap((declaration) => checkDeclaration(context, declaration));
}
