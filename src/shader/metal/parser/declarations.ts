import { fail, unsupported } from '../refusal';
import type { Cursor } from './cursor';
import { parseArguments, parseAssignment } from './expressions';
import { parseBlock } from './statements';
import type { Declaration, Declarator, FunctionSyntax, Name, TypeSyntax } from './syntax';
import {
  nameLength,
  parseAttributes,
  parseName,
  parseSizes,
  parseSpecifiers,
  parseType,
  startsDeclarator,
} from './type-names';

interface Surroundings {
  isLocal?: boolean;
  /** The struct whose members are being read. */
  owner?: string;
}

function plainName(c: Cursor): Name {
  const at = c.identifier();
  return { qualifiers: [], text: at.text, at };
}

/** A name for something unnamed. It cannot clash with a user's name. */
function anonymous(c: Cursor): Name {
  return { qualifiers: [], text: `(unnamed ${c.token.line}:${c.token.column})`, at: c.token };
}

function parseDeclaredName(c: Cursor): Name {
  if (!c.at('operator') && !c.isIdentifier()) c.expected('a name');
  const id = parseName(c);
  if (id.text !== 'operator') return id;
  if (c.token.kind !== 'symbol') c.expected('an operator');
  id.text += c.next().text;
  if (/[([]$/.test(id.text)) id.text += c.next().text;
  if (id.text === 'operator=') {
    unsupported("overloading '=' is", 'structs are copied member by member', id.at);
  }
  return id;
}

export function parseDeclarator(c: Cursor, type: TypeSyntax, nameIsOptional = false): Declarator {
  const bracketed = c.at('(') && ['&', '*'].includes(c.peek(1).text) && c.accept('(');
  let indirection: Declarator['indirection'];
  if (c.accept('&') || c.accept('&&')) indirection = '&';
  else if (c.accept('*')) indirection = '*';
  if (indirection) parseSpecifiers(c);
  if (c.at('*') || c.at('&') || (bracketed && indirection === '*')) {
    unsupported('pointers to pointers, arrays and functions are', 'use a reference', c.token);
  }
  if (type.name.text === 'auto' && c.at('[') && c.peek(1).text !== '[') {
    const id = anonymous(c);
    c.next();
    const bindings = c.list(']', () => plainName(c));
    return { type, id, indirection, sizes: [], attributes: [], bindings };
  }
  const isNamed = !nameIsOptional || c.isIdentifier();
  const id = isNamed ? parseDeclaredName(c) : { qualifiers: [], text: '', at: type.name.at };
  if (bracketed) c.expect(')');
  const attributes = parseAttributes(c);
  const sizes = parseSizes(c);
  c.declareValue(id.text);
  return { type, id, indirection, sizes, attributes: attributes.concat(parseAttributes(c)) };
}

function parseParameters(c: Cursor): Declarator[] {
  c.expect('(');
  if (c.peek(1).text === ')') c.accept('void');
  return c.list(')', () => {
    const parameter = parseDeclarator(c, parseType(c), true);
    return c.accept('=') ? { ...parameter, initial: parseAssignment(c) } : parameter;
  });
}

function parseFunction(c: Cursor, head: Declarator, role: FunctionSyntax['role']): FunctionSyntax {
  c.openScope();
  const parameters = c.at('{') ? [] : parseParameters(c);
  const isConst = parseSpecifiers(c).has('const');
  c.accept('noexcept');
  if (c.accept('->')) head.type = parseType(c, head.type.specifiers);
  const syntax: FunctionSyntax = {
    kind: 'function',
    head,
    role,
    parameters,
    isConst,
    initializers: [],
  };
  if (role === 'constructor' && c.accept(':')) {
    do syntax.initializers.push({ id: plainName(c), args: parseArguments(c) });
    while (c.accept(','));
  }
  if (c.accept('=')) {
    c.expect('default');
    if (!parameters.length) syntax.body = [];
  }
  if (c.at('{')) syntax.body = parseBlock(c);
  else if (!c.accept(';')) c.expected("'{' or ';'");
  c.closeScope();
  return syntax;
}

/** Reads what follows `auto name = [`. */
function parseLambda(c: Cursor, head: Declarator): Declaration {
  const isCopied = new Map(
    c.list(']', () => {
      const isReference = c.accept('&');
      const isDefault = isReference ? !c.isIdentifier() : c.accept('=');
      return [isDefault ? '' : c.identifier().text, !isReference] as const;
    }),
  );
  const [syntax, mentions] = c.withNames(() => parseFunction(c, head, 'plain'));
  if (!syntax.body) fail('a lambda needs a body', head.id.at);
  const copies = (name: string) => isCopied.get(name) ?? isCopied.get('') ?? false;
  return { kind: 'lambda', id: head.id, syntax, mentions, copies };
}

/** Reads a constructor or a conversion operator, if one is here. Neither starts with a type. */
function parseSpecialMember(c: Cursor, specifiers: Set<string>, owner?: string) {
  if (c.at('~')) unsupported('destructors are', 'remove it', c.token);
  const length = nameLength(c);
  const struct = length > 2 ? c.peek(length - 3).text : owner;
  const isConstructor = c.peek(length - 1).text === struct && c.peek(length).text === '(';
  if (!isConstructor && !(owner && c.at('operator'))) return undefined;
  const id = parseName(c);
  const type = isConstructor
    ? { name: { ...id, qualifiers: id.qualifiers.slice(0, -1) }, args: [], specifiers }
    : parseType(c, specifiers);
  const head = { type, id, sizes: [], attributes: [] };
  return parseFunction(c, head, isConstructor ? 'constructor' : 'conversion');
}

function parseMembers(c: Cursor, surroundings: Surroundings): Declaration[] {
  c.openScope();
  const members = c.braced(() => parseDeclaration(c, surroundings));
  c.closeScope();
  return members;
}

/** Reads the definition of a struct or an enum, if one is here. */
function parseTypeDefinition(c: Cursor): (Declaration & { id: Name }) | undefined {
  const isEnum = c.at('enum');
  if (!isEnum && !c.at('struct') && !c.at('class')) return undefined;
  const scoped = isEnum && ['class', 'struct'].includes(c.peek(1).text);
  if (c.isIdentifier(1) && !['{', ':', ';', '('].includes(c.peek(2).text)) return undefined;
  c.next();
  if (scoped) c.next();
  parseAttributes(c);
  const id = c.isIdentifier() ? plainName(c) : anonymous(c);
  c.declareType(id.text);
  if (!isEnum) {
    if (c.at(':')) unsupported('inheritance is', 'make the base a member', c.token);
    return {
      kind: 'struct',
      id,
      members: c.at(';') ? undefined : parseMembers(c, { owner: id.text }),
    };
  }
  const base = c.accept(':') ? parseType(c) : undefined;
  c.expect('{');
  const items = c.list('}', () => ({
    id: plainName(c),
    value: c.accept('=') ? parseAssignment(c) : undefined,
  }));
  return { kind: 'enum', id, scoped, base, items };
}

function parseUsing(c: Cursor): Declaration {
  const isNamespace = c.accept('namespace');
  const id = parseName(c);
  if (!c.accept('=')) return { kind: 'using', id, isNamespace };
  const declarator = { ...parseDeclarator(c, parseType(c), true), id };
  c.declareType(id.text);
  return { kind: 'alias', declarator };
}

function parseNamespace(c: Cursor): Declaration[] {
  if (c.at('{')) return parseMembers(c, {});
  const { qualifiers, text, at } = parseName(c);
  const path = [...qualifiers, text].reverse();
  path.forEach(() => c.depth.enter(at));
  const members = parseMembers(c, {});
  c.depth.leave(path.length);
  return path.reduce<Declaration[]>(
    (inner, text) => [{ kind: 'namespace', id: { qualifiers: [], text, at }, members: inner }],
    members,
  );
}

/** Whether the parenthesis here opens parameters, not a variable's initial values. */
function startsParameters(c: Cursor, { type }: Declarator, { isLocal }: Surroundings): boolean {
  if (!c.at('(')) return false;
  if (c.peek(1).text === ')') return !isLocal && type.name.text !== 'sampler';
  const afterName = 1 + nameLength(c, 1);
  const hasUnknownType = c.isIdentifier(afterName) || c.peek(afterName).text === '<';
  return startsDeclarator(c, 1) || (!isLocal && c.isIdentifier(1) && hasUnknownType);
}

function parseDeclarators(c: Cursor, type: TypeSyntax, surroundings: Surroundings): Declaration[] {
  const declarations: Declaration[] = [];
  const kind = type.specifiers.has('typedef') ? 'alias' : 'variable';
  do {
    const declarator = parseDeclarator(c, type);
    if (kind === 'alias') c.declareType(declarator.id.text);
    else if (startsParameters(c, declarator, surroundings)) {
      const syntax = parseFunction(c, declarator, 'plain');
      if (surroundings.isLocal && syntax.body) {
        fail("a function cannot be defined inside another: is a '}' missing?", declarator.id.at);
      }
      return [...declarations, syntax];
    } else if (type.name.text === 'auto' && c.peek(1).text === '[' && c.accept('=')) {
      c.next();
      declarations.push(parseLambda(c, declarator));
      continue;
    } else if (c.accept('=') || c.at('{')) {
      c.namesRead.delete(declarator.id.text);
      declarator.initial = parseAssignment(c);
      declarator.readsItself = c.namesRead.has(declarator.id.text);
    } else if (c.at('(')) declarator.args = parseArguments(c);
    else if (c.at(':')) unsupported('bit fields are', 'use a whole integer', c.token);
    declarations.push({ kind, declarator });
  } while (c.accept(','));
  c.expect(';');
  return declarations;
}

export function parseDeclaration(c: Cursor, surroundings: Surroundings): Declaration[] {
  if (c.accept(';')) return [];
  if (surroundings.owner && ['public', 'private', 'protected'].includes(c.token.text)) {
    c.next();
    c.expect(':');
    return [];
  }
  if (c.accept('namespace')) return parseNamespace(c);
  if (c.accept('using')) {
    const declaration = parseUsing(c);
    c.expect(';');
    return [declaration];
  }
  if (c.accept('static_assert')) {
    const [test = c.expected('a condition')] = parseArguments(c);
    c.expect(';');
    return [{ kind: 'assert', test }];
  }
  const specifiers = parseSpecifiers(c);
  const special = parseSpecialMember(c, specifiers, surroundings.owner);
  if (special) return [special];
  const definition = parseTypeDefinition(c);
  if (!definition) return parseDeclarators(c, parseType(c, specifiers), surroundings);
  if (c.accept(';')) return [definition];
  if (c.token.startsLine && !specifiers.has('typedef') && c.peek(1).kind === 'name') c.expect(';');
  const type = { name: definition.id, args: [], specifiers: parseSpecifiers(c, specifiers) };
  return [definition, ...parseDeclarators(c, type, surroundings)];
}
