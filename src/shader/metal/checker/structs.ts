import type { DeclarationOf, Declarator } from '../parser/syntax';
import { fail, type Site, unsupported } from '../refusal';
import {
  type Extent,
  extentOf,
  type Field,
  INT,
  isFloat,
  isScalar,
  isWide,
  type Numeric,
  type Struct,
} from '../types';
import { checkDeclarations } from './declarations';
import { checkExpression } from './expressions';
import { fit } from './folding';
import { declareFunction } from './functions';
import { constant } from './nodes';
import { type Context, Scope } from './scope';
import {
  checkExtent,
  checkStorable,
  declaredType,
  integerConstant,
  resolveType,
} from './type-names';
import { initialValue } from './variables';

/** The most that WGSL guarantees. */
const MOST_MEMBERS = 1023;

export function newStruct(name: string, at: Site, parent?: Scope): Struct {
  const struct: Struct = {
    kind: 'struct',
    name,
    at,
    fields: [],
    scope: new Scope(),
    constructors: [],
    conversions: [],
  };
  struct.scope = new Scope(parent, struct);
  return struct;
}

function layOut(fields: Field[]): Extent {
  const total = { scalars: 0, depth: 1, bytes: 0, alignment: 1 };
  const align = (alignment: number) => Math.ceil(total.bytes / alignment) * alignment;
  for (const field of fields) {
    const { scalars, depth, bytes, alignment } = extentOf(field.type);
    total.scalars += scalars;
    total.depth = Math.max(total.depth, depth + 1);
    total.bytes = align(alignment) + bytes;
    total.alignment = Math.max(total.alignment, alignment);
  }
  return { ...total, scalars: total.scalars || 1, bytes: align(total.alignment) || 1 };
}

function addField(context: Context, owner: Struct, declarator: Declarator): void {
  const { id, indirection, attributes } = declarator;
  if (indirection) unsupported('pointers and references in structs are', 'store the value', id.at);
  if (owner.fields.length === MOST_MEMBERS)
    fail(`a struct has at most ${MOST_MEMBERS} members`, id.at);
  const type = checkStorable(declaredType(context, declarator), id.at);
  const initial =
    declarator.initial &&
    initialValue(context, declarator, checkExpression(context, declarator.initial));
  const field = { name: id.text, type, attributes, initial };
  owner.scope.declare(id, { kind: 'field', field, owner });
  owner.fields.push(field);
}

export function checkStruct(
  { unit, scope }: Context,
  { id, members }: DeclarationOf<'struct'>,
): void {
  const earlier = scope.entities.get(id.text);
  const announced =
    earlier?.kind === 'type' && earlier.type.kind === 'struct' ? earlier.type : undefined;
  const struct =
    announced && !(announced.extent && members) ? announced : newStruct(id.text, id.at, scope);
  if (struct !== announced) scope.declare(id, { kind: 'type', type: struct });
  if (!members) return;
  const context = { unit, scope: struct.scope };
  const bodies: (() => void)[] = [];
  for (const member of members) {
    if (member.kind === 'function') bodies.push(declareFunction(context, member).checkBody);
    else if (member.kind === 'variable' && !member.declarator.type.specifiers.has('static')) {
      addField(context, struct, member.declarator);
    } else checkDeclarations(context, [member]);
  }
  struct.extent = checkExtent(layOut(struct.fields), id.at);
  for (const checkBody of bodies) checkBody();
}

export function checkEnum(
  outer: Context,
  { id, scoped, base, items }: DeclarationOf<'enum'>,
): void {
  const underlying = base ? resolveType(outer, base) : INT;
  if (!isScalar(underlying) || isFloat(underlying.scalar) || isWide(underlying.scalar)) {
    fail(`an enum cannot be made of ${underlying.name}`, id.at);
  }
  const scope = new Scope(outer.scope);
  const type: Numeric = { ...underlying, name: id.text, scope };
  outer.scope.declare(id, { kind: 'type', type });
  let next = 0;
  for (const item of items) {
    if (item.value)
      next = integerConstant({ ...outer, scope }, item.value, "an enumerator's value");
    const expr = constant(type, fit(next++, type.scalar), item.id.at);
    for (const home of scoped ? [scope] : [scope, outer.scope])
      home.declare(item.id, { kind: 'value', expr });
  }
}
