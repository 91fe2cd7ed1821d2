import type { Cursor } from './cursor';
import { parseDeclaration, parseDeclarator } from './declarations';
import { parseAssignment, parseExpression } from './expressions';
import type { Condition, Statement, StatementOf } from './syntax';
import { nameLength, parseAttributes, parseType, startsDeclarator } from './type-names';

export function parseBlock(c: Cursor): Statement[] {
  c.openScope();
  const body = c.braced(() => [parseStatement(c)]);
  c.closeScope();
  return body;
}

function startsDeclaration(c: Cursor): boolean {
  if (['using', 'class', 'static_assert'].includes(c.token.text) || startsDeclarator(c))
    return true;
  // Two names in a row can only be a declaration, whose type is unknown.
  const length = nameLength(c);
  const isAtomic = c.peek(length - 1).text === 'atomic' && c.peek(length).text === '<';
  return c.isIdentifier() && (c.isIdentifier(length) || isAtomic);
}

function parseSimple(c: Cursor): Statement {
  const at = c.token;
  if (c.accept(';')) return { kind: 'block', at, body: [] };
  if (startsDeclaration(c)) {
    return { kind: 'declarations', at, declarations: parseDeclaration(c, { isLocal: true }) };
  }
  const expression = parseExpression(c);
  c.expect(';');
  return { kind: 'expression', at, expression };
}

/** Whether `text` comes before the parenthesis that closes the header that the cursor is in. */
function headerHas(c: Cursor, text: string): boolean {
  for (let ahead = 0, open = 0; open >= 0 && c.peek(ahead).kind !== 'end'; ahead++) {
    const next = c.peek(ahead).text;
    if (next === text) return true;
    open += Number(next === '(') - Number(next === ')');
  }
  return false;
}

function parseCondition(c: Cursor): Condition {
  if (!startsDeclarator(c)) return { setup: [], test: parseExpression(c) };
  const declarator = parseDeclarator(c, parseType(c));
  c.expect('=');
  declarator.initial = parseAssignment(c);
  const { id } = declarator;
  return {
    setup: [{ kind: 'declarations', at: id.at, declarations: [{ kind: 'variable', declarator }] }],
    test: { kind: 'name', at: id.at, id },
  };
}

function parseHeader(c: Cursor): Condition {
  c.expect('(');
  const start = headerHas(c, ';') ? [parseSimple(c)] : [];
  const { setup, test } = parseCondition(c);
  c.expect(')');
  return { setup: [...start, ...setup], test };
}

function parseIf(c: Cursor): Statement {
  const statement: StatementOf<'if'> = { kind: 'if', at: c.token, branches: [] };
  while (c.accept('if')) {
    c.accept('constexpr');
    statement.branches.push({ ...parseHeader(c), body: parseStatement(c) });
    if (!c.accept('else')) return statement;
  }
  return { ...statement, otherwise: parseStatement(c) };
}

function parseFor(c: Cursor): Statement {
  const at = c.next();
  c.expect('(');
  if (!headerHas(c, ';') && headerHas(c, ':')) {
    const item = parseDeclarator(c, parseType(c));
    c.expect(':');
    const range = parseExpression(c);
    c.expect(')');
    return { kind: 'each', at, item, range, body: parseStatement(c) };
  }
  const start = parseSimple(c);
  const condition = c.at(';') ? undefined : parseCondition(c);
  c.expect(';');
  const step = c.at(')') ? undefined : parseExpression(c);
  c.expect(')');
  return { kind: 'for', at, start, condition, step, body: parseStatement(c) };
}

function parseControl(c: Cursor): Statement {
  if (c.at('if')) return parseIf(c);
  if (c.at('for')) return parseFor(c);
  const at = c.next();
  if (at.text === 'while')
    return { kind: 'for', at, condition: parseHeader(c), body: parseStatement(c) };
  if (at.text === 'switch')
    return { kind: 'switch', at, condition: parseHeader(c), body: parseBlock(c) };
  const body = parseStatement(c);
  c.expect('while');
  c.expect('(');
  const test = parseExpression(c);
  c.expect(')');
  c.expect(';');
  return { kind: 'do', at, body, test };
}

function parseStatement(c: Cursor): Statement {
  parseAttributes(c);
  const at = c.token;
  switch (at.text) {
    case '{':
      return { kind: 'block', at, body: parseBlock(c) };
    case 'if':
    case 'for':
    case 'while':
    case 'do':
    case 'switch': {
      c.openScope();
      const statement = parseControl(c);
      c.closeScope();
      return statement;
    }
    case 'case':
    case 'default': {
      const label = c.next().text === 'case' ? parseAssignment(c) : undefined;
      c.expect(':');
      return { kind: 'case', at, label };
    }
    case 'return': {
      c.next();
      const result = c.at(';') ? undefined : parseExpression(c);
      c.expect(';');
      return { kind: 'return', at, result };
    }
    case 'break':
    case 'continue':
      c.next();
      c.expect(';');
      return { kind: at.text, at };
    default:
      return parseSimple(c);
  }
}
