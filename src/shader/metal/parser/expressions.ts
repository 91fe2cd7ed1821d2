import { words } from '../../word-list';
import { fail, unsupported } from '../refusal';
import type { Cursor } from './cursor';
import { parseNumber, parseQuoted } from './literals';
import type { Designator, Expression, Link, TypeSyntax } from './syntax';
import {
  parseName,
  parseSizes,
  parseType,
  startsDeclarator,
  startsType,
  nameLength,
} from './type-names';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, i) => words(operators).map((operator) => [operator, i + 1] as const)),
);
const ADDITIVE = LEVELS.indexOf('+ -') + 1;
const ASSIGNMENTS = new Set(words('= += -= *= /= %= &= |= ^= <<= >>='));
const PREFIXES = new Set(words('+ - ! ~ ++ -- * &'));

export function parseExpression(c: Cursor): Expression {
  const first = parseAssignment(c);
  const links: Link[] = [];
  while (c.at(',')) links.push({ at: c.next(), operator: ',', operand: parseAssignment(c) });
  return links.length ? { kind: 'chain', at: first.at, first, links } : first;
}

export function parseAssignment(c: Cursor): Expression {
  c.depth.enter(c.token);
  let result = c.at('{') ? parseList(c) : parseBinary(c, 1);
  const at = c.token;
  if (c.accept('?')) {
    const yes = parseExpression(c);
    c.expect(':');
    result = { kind: 'conditional', at, test: result, yes, no: parseAssignment(c) };
  } else if (ASSIGNMENTS.has(at.text)) {
    const operator = c.next().text.slice(0, -1);
    result = { kind: 'assign', at, operator, target: result, source: parseAssignment(c) };
  }
  c.depth.leave();
  return result;
}

/** An expression that stops before the `>` of a template. */
export function parseTemplateValue(c: Cursor): Expression {
  return parseBinary(c, ADDITIVE);
}

/** A chain is applied from left to right, so each operand includes all that binds more tightly. */
function parseBinary(c: Cursor, lowest: number): Expression {
  const first = parseUnary(c);
  let links: Link[] | undefined;
  for (let level; (level = PRECEDENCE.get(c.token.text) ?? 0) >= lowest;) {
    const at = c.next();
    c.depth.enter(at);
    (links ??= []).push({ at, operator: at.text, operand: parseBinary(c, level + 1) });
    c.depth.leave();
  }
  return links ? { kind: 'chain', at: first.at, first, links } : first;
}

function parseDesignator(c: Cursor): Designator {
  let designator: Designator;
  if (c.accept('.')) designator = c.identifier().text;
  else if (c.at('[')) [designator] = parseSizes(c);
  if (designator && !c.at('{')) c.expect('=');
  return designator;
}

function parseList(c: Cursor): Expression {
  const at = c.next();
  const labels: Designator[] = [];
  const items = c.list('}', () => {
    labels.push(parseDesignator(c));
    return parseAssignment(c);
  });
  return { kind: 'list', at, items, labels };
}

/** Reads `(a, b)`, or `{a, b}` as one list. */
export function parseArguments(c: Cursor): Expression[] {
  if (c.at('{')) return [parseAssignment(c)];
  c.expect('(');
  return c.list(')', () => parseAssignment(c));
}

function parseOperand(c: Cursor): Expression {
  c.depth.enter(c.token);
  const operand = c.at('{') ? parseList(c) : parseUnary(c);
  c.depth.leave();
  return operand;
}

function parseCastType(c: Cursor): TypeSyntax {
  const type = parseType(c);
  if (c.at('*') || c.at('&')) unsupported('pointer casts are', 'use as_type on the value', c.token);
  return type;
}

function parseUnary(c: Cursor): Expression {
  const at = c.token;
  if (PREFIXES.has(at.text)) {
    return { kind: 'prefix', at, operator: c.next().text, operand: parseOperand(c) };
  }
  if (c.accept('sizeof')) {
    if (!c.at('(') || !startsDeclarator(c, 1))
      return { kind: 'sizeof', at, operand: parseOperand(c) };
    c.next();
    const operand = parseCastType(c);
    c.expect(')');
    return { kind: 'sizeof', at, operand };
  }
  if (c.at('(') && startsDeclarator(c, 1)) {
    c.next();
    const type = parseCastType(c);
    const sizes = parseSizes(c);
    c.expect(')');
    const isLiteral = c.at('{');
    const cast: Expression = { kind: 'construct', at, type, sizes, args: [parseOperand(c)] };
    return isLiteral ? parseSuffixes(c, cast) : cast;
  }
  return parseSuffixes(c, parsePrimary(c));
}

function parseSuffixes(c: Cursor, primary: Expression): Expression {
  for (let base = primary, levels = 0; ; levels++) {
    const at = c.token;
    if (at.text === '(')
      base = { kind: 'call', at: base.at, callee: base, args: parseArguments(c) };
    else if (at.text === '.' || at.text === '->') {
      if (c.next().text === '->') base = { kind: 'prefix', at, operator: '*', operand: base };
      const member = c.identifier();
      base = { kind: 'member', at: member, base, member: member.text };
    } else if (at.text === '[' && c.peek(1).text !== '[') {
      c.next();
      base = { kind: 'index', at, base, index: parseExpression(c) };
      c.expect(']');
    } else if (at.text === '++' || at.text === '--') {
      base = { kind: 'postfix', at, operator: c.next().text, operand: base };
    } else {
      c.depth.leave(levels);
      return base;
    }
    c.depth.enter(at);
  }
}

function parsePrimary(c: Cursor): Expression {
  const at = c.token;
  if (at.kind === 'number') return parseNumber(c.next());
  if (at.kind === 'char') {
    const [value, extra] = parseQuoted(c.next());
    if (value === undefined || extra !== undefined) fail('a character literal holds one byte', at);
    return { kind: 'number', at, scalar: 'char', value };
  }
  if (at.kind === 'string') {
    const parts: number[][] = [];
    while (c.token.kind === 'string') parts.push(parseQuoted(c.next()));
    return { kind: 'string', at, bytes: parts.flat() };
  }
  if (c.accept('(')) {
    const inner = parseExpression(c);
    c.expect(')');
    return inner;
  }
  if (c.accept('true') || c.accept('false')) {
    return { kind: 'number', at, scalar: 'bool', value: Number(at.text === 'true') };
  }
  if (c.at('[')) unsupported('lambdas without a name are', 'write auto f = [&](...) {...};', at);
  if (startsType(c)) {
    const type = parseType(c);
    return { kind: 'construct', at, type, sizes: [], args: parseArguments(c) };
  }
  const { text } = c.peek(nameLength(c) - 1);
  if (['static_cast', 'as_type', 'numeric_limits'].includes(text)) return parseTemplateUse(c);
  if (!c.isIdentifier() && !c.at('::')) c.expected('an expression');
  const id = parseName(c);
  if (c.at('<') && startsDeclarator(c, 1)) {
    unsupported('template arguments are', `call '${text}' without them`, at);
  }
  if (!c.at('(')) c.namesRead.add(text);
  return { kind: 'name', at, id };
}

function parseTemplateUse(c: Cursor): Expression {
  const { text, at } = parseName(c);
  c.expect('<');
  const type = parseCastType(c);
  c.closeAngle();
  if (text === 'numeric_limits') {
    c.expect('::');
    const member = c.identifier().text;
    c.expect('(');
    c.expect(')');
    return { kind: 'limit', at, type, member };
  }
  c.expect('(');
  const operand = parseExpression(c);
  c.expect(')');
  if (text === 'as_type') return { kind: 'bitcast', at, type, operand };
  return { kind: 'construct', at, type, sizes: [], args: [operand] };
}
