import type { Expression, ExpressionOf, Name } from '../parser/syntax';
import { refuseUnknown } from '../parser/unknown-names';
import type { Expr, Statement } from '../program';
import { fail, type Site, unsupported } from '../refusal';
import { extentOf, INT, isWide, NULL, numeric, UINT } from '../types';
import { bitCast } from './bit-casts';
import { callOperator, checkCall } from './callees';
import { toCondition } from './conversions';
import { fit, toWords } from './folding';
import { cast, initializeUnsized, listOf } from './initializers';
import { numericLimit } from './library-constants';
import { lookUp } from './lookup';
import { constant, member, reference, sequence, swizzle, temporary } from './nodes';
import { assign, binary, conditional, postfix, unary } from './operators';
import { addressOf, dereference, subscript } from './places';
import type { Context } from './scope';
import { arrayOf, integerConstant, resolveType, withSizes } from './type-names';

/** A longer run of operators is cut into statements, since WGSL compilers limit its depth. */
const LONGEST_RUN = 24;

const ENTRY_NAMES = new Map([
  ['frag', 'main'],
  ['in', 'fragmentMesh'],
  ['positionInGrid', 'objectStage'],
  ['lid', 'meshStage'],
  ['tid', 'meshStage'],
]);

function checkName(context: Context, id: Name): Expr {
  const { text, at } = id;
  if (text === 'this' && context.self) return addressOf(reference(context.self, at), at);
  if (text === 'nullptr') return constant(NULL, 0, at);
  const entity = lookUp(context, id);
  const entry = ENTRY_NAMES.get(text);
  if (!entity && entry)
    fail(`'${text}' is in scope only in ${entry}(): pass it as an argument`, at);
  if (!entity) refuseUnknown('name', id);
  if (entity.kind === 'value') return { ...entity.expr, at };
  if (entity.kind === 'lambda')
    unsupported('passing a lambda as an argument is', 'call it by its name', at);
  if (entity.kind !== 'field') fail(`'${text}' is not a value`, at);
  if (context.self?.type !== entity.owner) fail(`the member '${text}' needs an object here`, at);
  return member(reference(context.self, at), entity.field, at);
}

function checkMember(base: Expr, name: string, at: Site): Expr {
  const { type } = base;
  if (type.kind === 'struct') {
    const field = type.fields.find((candidate) => candidate.name === name);
    if (field) return member(base, field, at);
    const [shared] = type.scope.own(name);
    if (shared?.kind === 'value') return { ...shared.expr, at };
    if (type.hostName === 'Params') fail(`no parameter '${name}': declare it with // @param`, at);
  }
  if (type.kind === 'matrix' && name === 'columns') return base;
  if (type.kind === 'numeric' && type.size > 1 && /^(?:[xyzw]{1,4}|[rgba]{1,4})$/.test(name)) {
    const lanes = [...name].map((letter) => 'xyzwrgba'.indexOf(letter) % 4);
    if (Math.max(...lanes) < type.size) return swizzle(base, lanes, at);
  }
  fail(`${type.name} has no member '${name}'`, at);
}

function checkChain(context: Context, { first, links }: ExpressionOf<'chain'>): Expr {
  const before: Statement[] = [];
  if (links[0]?.operator === ',') {
    let last = first;
    for (const { operand } of links) {
      before.push(...checkDiscarded(context, last));
      last = operand;
    }
    return sequence(before, checkExpression(context, last));
  }
  let left = checkExpression(context, first);
  let run = 0;
  for (const { operator, operand, at } of links) {
    if (++run % LONGEST_RUN === 0) left = temporary(left, before);
    const right = checkExpression(context, operand);
    left =
      callOperator(context, operator, [left, right], at) ??
      binary(context, operator, left, right, at);
  }
  return sequence(before, left);
}

function checkPrefix(context: Context, operator: string, operand: Expr, at: Site): Expr {
  const overloaded = callOperator(context, operator, [operand], at);
  if (overloaded) return overloaded;
  if (operator === '*') return dereference(operand, at);
  if (operator === '&') return addressOf(operand, at);
  if (operator.length === 2)
    return assign(context, operator.slice(1), operand, constant(INT, 1, at), at);
  return unary(
    operator,
    operator === '!' && ['struct', 'pointer'].includes(operand.type.kind)
      ? toCondition(context, operand)
      : operand,
    at,
  );
}

function checkPostfix(
  context: Context,
  { operator, operand, at }: ExpressionOf<'prefix' | 'postfix'>,
  isUsed: boolean,
): Expr {
  const target = checkExpression(context, operand);
  const overloaded = callOperator(context, operator, [target, constant(INT, 0, at)], at);
  return overloaded ?? (isUsed ? postfix : checkPrefix)(context, operator, target, at);
}

function checkConstruct(
  context: Context,
  { type, sizes, args, at }: ExpressionOf<'construct'>,
): Expr {
  const element = resolveType(context, type);
  const parts = args.map((arg) => checkExpression(context, arg));
  if (sizes.length && !sizes[0] && parts[0]) {
    return initializeUnsized(context, withSizes(context, element, sizes.slice(1), at), parts[0]);
  }
  return cast(context, withSizes(context, element, sizes, at), parts, at);
}

function checkLiteral(syntax: ExpressionOf<'number' | 'string'>): Expr {
  const { at } = syntax;
  if (syntax.kind === 'string') {
    const bytes = [...syntax.bytes, 0].map((byte) => fit(byte, 'char'));
    return constant(arrayOf(numeric('char'), bytes.length, at), bytes, at);
  }
  const { scalar, value } = syntax;
  return constant(
    numeric(scalar),
    isWide(scalar) ? toWords(BigInt(value)) : fit(Number(value), scalar),
    at,
  );
}

export function checkExpression(context: Context, syntax: Expression): Expr {
  const { at } = syntax;
  switch (syntax.kind) {
    case 'number':
    case 'string':
      return checkLiteral(syntax);
    case 'name':
      return checkName(context, syntax.id);
    case 'limit':
      return numericLimit(resolveType(context, syntax.type), syntax.member, at);
    case 'prefix':
      return checkPrefix(context, syntax.operator, checkExpression(context, syntax.operand), at);
    case 'postfix':
      return checkPostfix(context, syntax, true);
    case 'chain':
      return checkChain(context, syntax);
    case 'assign': {
      const { operator } = syntax;
      const [target, source] = [
        checkExpression(context, syntax.target),
        checkExpression(context, syntax.source),
      ];
      return (
        callOperator(context, `${operator}=`, [target, source], at) ??
        assign(context, operator, target, source, at)
      );
    }
    case 'conditional': {
      const [test, yes] = [
        checkExpression(context, syntax.test),
        checkExpression(context, syntax.yes),
      ];
      return conditional(context, test, [yes, checkExpression(context, syntax.no)], at);
    }
    case 'member':
      return checkMember(checkExpression(context, syntax.base), syntax.member, at);
    case 'index': {
      const [base, index] = [
        checkExpression(context, syntax.base),
        checkExpression(context, syntax.index),
      ];
      return callOperator(context, '[]', [base, index], at) ?? subscript(base, index, at);
    }
    case 'call':
      return checkCall(context, syntax);
    case 'construct':
      return checkConstruct(context, syntax);
    case 'bitcast':
      return bitCast(
        context,
        resolveType(context, syntax.type),
        checkExpression(context, syntax.operand),
        at,
      );
    case 'sizeof': {
      const { operand } = syntax;
      const type =
        'kind' in operand ? checkExpression(context, operand).type : resolveType(context, operand);
      return constant(UINT, extentOf(type).bytes, at);
    }
    case 'list':
      return listOf(
        syntax.items.map((item) => checkExpression(context, item)),
        at,
        syntax.labels.map((label) =>
          typeof label === 'object' ? integerConstant(context, label, 'a designator') : label,
        ),
      );
  }
}

/** Checks an expression whose value is not used. */
export function checkDiscarded(context: Context, syntax: Expression): Statement[] {
  if (syntax.kind === 'chain' && syntax.links[0]?.operator === ',') {
    const operands = [syntax.first, ...syntax.links.map((link) => link.operand)];
    return operands.flatMap((operand) => checkDiscarded(context, operand));
  }
  const expr =
    syntax.kind === 'postfix'
      ? checkPostfix(context, syntax, false)
      : checkExpression(context, syntax);
  return [{ kind: 'evaluate', expr, at: syntax.at }];
}
