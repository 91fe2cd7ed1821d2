import { words } from '../../word-list';
import type { Cursor } from './cursor';
import { parseExpression, parseTemplateValue } from './expressions';
import { INTEGER_WORDS, SPECIFIERS, STAGES, TEMPLATE_TYPES } from './keywords';
import type { Name, Size, TypeSyntax } from './syntax';
import { refuseUnknown } from './unknown-names';

const TYPE_WORDS = new Set([...SPECIFIERS, ...words('signed unsigned auto decltype struct enum')]);

/** How many tokens `a::b::c` takes, starting `ahead` of the cursor. */
export function nameLength(c: Cursor, ahead = 0): number {
  let length = c.peek(ahead).text === '::' ? 2 : 1;
  while (c.peek(ahead + length).text === '::') length += 2;
  return length;
}

export function startsType(c: Cursor, ahead = 0): boolean {
  const first = c.peek(ahead);
  if (first.kind !== 'name' && first.text !== '::') return false;
  if (TYPE_WORDS.has(first.text)) return true;
  const end = ahead + nameLength(c, ahead);
  const { text } = c.peek(end - 1);
  if (c.isType(text)) return true;
  if (!TEMPLATE_TYPES.has(text) || c.peek(end).text !== '<') return false;
  const element = end + 1 + nameLength(c, end + 1);
  return [',', '>', '>>', '<'].includes(c.peek(element).text) || startsType(c, end + 1);
}

/** Whether a type starts here and is not the `float2(...)` or `Ray{...}` of an expression. */
export function startsDeclarator(c: Cursor, ahead = 0): boolean {
  if (!startsType(c, ahead)) return false;
  if (c.peek(ahead).text === 'decltype') return true;
  const end = ahead + nameLength(c, ahead);
  const isArrayReference = c.peek(end + 1).text === '&';
  return isArrayReference || !['(', '{'].includes(c.peek(end).text);
}

export function parseName(c: Cursor): Name {
  const at = c.token;
  const qualifiers = c.accept('::') ? [''] : [];
  for (;;) {
    if (c.token.kind !== 'name') c.expected('a name');
    const { text } = c.next();
    if (text === 'operator' || !c.accept('::')) return { qualifiers, text, at };
    qualifiers.push(text);
  }
}

/** Reads any `[[a, b(c)]]` and `__attribute__((d))`, and returns the words and numbers in them. */
export function parseAttributes(c: Cursor): string[] {
  const names: string[] = [];
  for (;;) {
    const bracketed = c.at('[') && c.peek(1).text === '[';
    if (!bracketed && !c.accept('__attribute__') && !c.accept('alignas')) return names;
    let open = 0;
    do {
      if (c.token.kind === 'end') c.expected('the end of the attribute');
      const { kind, text } = c.next();
      if (kind === 'name' || kind === 'number') names.push(text);
      else if ('[('.includes(text)) open++;
      else if (')]'.includes(text)) open--;
    } while (open > 0);
  }
}

export function parseSpecifiers(c: Cursor, specifiers = new Set<string>()): Set<string> {
  for (;;) {
    for (const name of parseAttributes(c)) specifiers.add(`[[${name}]]`);
    const { text } = c.token;
    const isStage = STAGES.has(text) && c.peek(1).kind === 'name' && !c.isType(text);
    if (!isStage && !SPECIFIERS.has(text)) return specifiers;
    specifiers.add(c.next().text);
  }
}

function parseIntegerName(c: Cursor): Name {
  const at = c.token;
  const parts: string[] = [];
  while (INTEGER_WORDS.has(c.token.text)) parts.push(c.next().text);
  const width = ['char', 'short', 'long'].find((word) => parts.includes(word)) ?? 'int';
  return { qualifiers: [], text: parts.includes('unsigned') ? `u${width}` : width, at };
}

export function parseType(c: Cursor, specifiers = new Set<string>()): TypeSyntax {
  parseSpecifiers(c, specifiers);
  if (c.at('struct') || c.at('enum')) c.next();
  if (!startsType(c)) {
    if (!c.isIdentifier()) c.expected('a type');
    refuseUnknown('type', parseName(c));
  }
  const name = INTEGER_WORDS.has(c.token.text) ? parseIntegerName(c) : parseName(c);
  const type: TypeSyntax = { name, args: [], specifiers };
  c.depth.enter(name.at);
  if (name.text === 'decltype') {
    c.expect('(');
    type.of = parseExpression(c);
    c.expect(')');
  } else if (TEMPLATE_TYPES.has(name.text) && c.accept('<')) {
    do type.args.push(startsDeclarator(c) ? parseType(c) : parseTemplateValue(c));
    while (c.accept(','));
    c.closeAngle();
  }
  c.depth.leave();
  parseSpecifiers(c, specifiers);
  return type;
}

export function parseSizes(c: Cursor): Size[] {
  const sizes: Size[] = [];
  while (c.at('[') && c.peek(1).text !== '[') {
    c.next();
    sizes.push(c.at(']') ? undefined : parseExpression(c));
    c.expect(']');
  }
  return sizes;
}
