import type * as syntax from '../parser/syntax';
import type { Branch, Case, Expr, Statement } from '../program';
import { fail, type Site, unsupported } from '../refusal';
import { BOOL, INT, isFloat, isScalar, isWide, numeric, VOID } from '../types';
import { coerce, convert, promoted, toCondition } from './conversions';
import { checkDeclarations } from './declarations';
import { checkDiscarded, checkExpression } from './expressions';
import { UNDEDUCED } from './functions';
import { initializeUnsized } from './initializers';
import { assignment, constant, evaluate, newVariable, reference, sequence } from './nodes';
import { assign, binary } from './operators';
import { pin, subscript } from './places';
import { type Context, nested } from './scope';
import { checkStorable, integerConstant } from './type-names';
import { bindVariable } from './variables';

export function checkStatements(context: Context, body: syntax.Statement[]): Statement[] {
  return body.flatMap((statement) => checkStatement(context, statement));
}

function checkCondition(context: Context, { setup, test }: syntax.Condition): Expr {
  const before = checkStatements(context, setup);
  return sequence(before, toCondition(context, checkExpression(context, test)));
}

function checkLoopBody(context: Context, body: syntax.Statement): Statement[] {
  return checkStatement({ ...nested(context), canBreak: true, canContinue: true }, body);
}

function checkIf(
  outer: Context,
  { branches, otherwise, at }: syntax.StatementOf<'if'>,
): Statement[] {
  let context = outer;
  const declared: Statement[] = [];
  const checked = branches.map((branch): Branch => {
    if (branch.setup.length) context = nested(context);
    const condition = checkCondition(context, branch);
    const test =
      branch.setup.length && condition.kind === 'sequence'
        ? { ...condition, statements: hoist(condition.statements, declared) }
        : condition;
    return { test, body: checkStatement(nested(context), branch.body) };
  });
  const rest = otherwise ? checkStatement(nested(context), otherwise) : [];
  return [...declared, { kind: 'if', branches: checked, otherwise: rest, at }];
}

/** Moves declarations to `declared`, so that later branches or cases can see the variables. */
export function hoist(statements: Statement[], declared: Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind !== 'declare') return statement;
    const { variable, initial, at } = statement;
    const isConstant = variable.value !== undefined;
    declared.push(
      isConstant ? statement : { ...statement, initial: constant(variable.type, 0, at) },
    );
    if (isConstant) return [];
    variable.written = true;
    const target = reference(variable, at);
    return evaluate(assignment(target, initial, at));
  });
}

function checkFor(
  outer: Context,
  { start, condition, step, body, at }: syntax.StatementOf<'for'>,
): Statement[] {
  const context = nested(outer);
  const before = start ? checkStatement(context, start) : [];
  const test = condition ? checkCondition(context, condition) : constant(BOOL, 1, at);
  const steps = step ? checkDiscarded(context, step) : [];
  return [
    ...before,
    { kind: 'loop', test, testsFirst: true, step: steps, body: checkLoopBody(context, body), at },
  ];
}

function checkEach(
  outer: Context,
  { item, range, body, at }: syntax.StatementOf<'each'>,
): Statement[] {
  const context = nested(outer);
  const before: Statement[] = [];
  const given = checkExpression(context, range);
  const [first] = given.kind === 'list' ? given.args : [];
  const items = first ? initializeUnsized(context, first.type, given) : given;
  if (items.type.kind !== 'array')
    fail(`a range-based for needs an array, not ${items.type.name}`, range.at);
  const array = pin(items, before, true);
  const variable = newVariable('index', INT, at);
  const index = reference(variable, at);
  before.push({ kind: 'declare', variable, initial: constant(INT, 0, at), at });
  const test = binary(context, '<', index, constant(INT, items.type.length, at), at);
  const step = [evaluate(assign(context, '+', index, constant(INT, 1, at), at))];
  const binding = bindVariable(context, item, subscript(array, index, at));
  return [
    ...before,
    {
      kind: 'loop',
      test,
      testsFirst: true,
      step,
      body: [...binding, ...checkLoopBody(context, body)],
      at,
    },
  ];
}

function checkSwitch(
  outer: Context,
  { condition, body, at }: syntax.StatementOf<'switch'>,
): Statement[] {
  const header = nested(outer);
  const before = checkStatements(header, condition.setup);
  const subject = checkExpression(header, condition.test);
  if (!isScalar(subject.type) || isFloat(subject.type.scalar))
    fail(`switch needs an integer, not ${subject.type.name}`, subject.at);
  if (isWide(subject.type.scalar))
    unsupported('switch on a 64-bit integer is', 'convert it to int', subject.at);
  const type = numeric(promoted(subject.type.scalar));
  const context = { ...nested(header), canBreak: true };
  const cases: Case[] = [];
  const seen = new Set<Expr['value']>();
  for (const statement of body) {
    let current = cases.at(-1);
    if (statement.kind !== 'case') {
      const checked = checkStatement(context, statement);
      const kept = statement.kind === 'declarations' ? hoist(checked, before) : checked;
      for (const each of kept) current?.body.push(each);
      continue;
    }
    const label =
      statement.label &&
      convert(
        constant(INT, integerConstant(context, statement.label, 'a case label'), statement.at),
        type,
      );
    if (seen.has(label?.value)) fail('this case is already handled', statement.at);
    seen.add(label?.value);
    if (!current || current.body.length) cases.push((current = { labels: [], body: [] }));
    current.labels.push(label);
  }
  return [...before, { kind: 'switch', selector: convert(subject, type), cases, at }];
}

function checkReturn(
  context: Context,
  result: syntax.Expression | undefined,
  at: Site,
): Statement[] {
  const { routine, self } = context;
  if (!routine) fail("'return' outside a function", at);
  const expr = result && checkExpression(context, result);
  if (routine.result === UNDEDUCED)
    routine.result = expr && expr.type !== VOID ? checkStorable(expr.type, at) : VOID;
  const isConstructor = self && !routine.isMember;
  if (routine.result === VOID || isConstructor) {
    if (expr && expr.type !== VOID)
      fail(`'${routine.name}' returns nothing, not ${expr.type.name}`, expr.at);
    return [
      ...(expr ? [evaluate(expr)] : []),
      { kind: 'return', result: isConstructor ? reference(self, at) : undefined, at },
    ];
  }
  if (!expr) fail(`'${routine.name}' must return ${routine.result.name}`, at);
  const returned = coerce(context, expr, routine.result);
  routine.referencesReturned?.push(returned);
  return [{ kind: 'return', result: returned, at }];
}

function checkStatement(context: Context, statement: syntax.Statement): Statement[] {
  const { at } = statement;
  switch (statement.kind) {
    case 'declarations':
      return checkDeclarations(context, statement.declarations);
    case 'expression':
      return checkDiscarded(context, statement.expression);
    case 'block':
      return checkStatements(nested(context), statement.body);
    case 'if':
      return checkIf(context, statement);
    case 'for':
      return checkFor(context, statement);
    case 'each':
      return checkEach(context, statement);
    case 'do': {
      const body = checkLoopBody(context, statement.body);
      const test = checkCondition(context, { setup: [], test: statement.test });
      return [{ kind: 'loop', test, testsFirst: false, step: [], body, at }];
    }
    case 'switch':
      return checkSwitch(context, statement);
    case 'case':
      return fail('a case label must be directly inside a switch', at);
    case 'return':
      return checkReturn(context, statement.result, at);
    case 'break':
    case 'continue':
      if (!(statement.kind === 'break' ? context.canBreak : context.canContinue)) {
        fail(`'${statement.kind}' outside a loop`, at);
      }
      return [{ kind: statement.kind, at }];
  }
}
