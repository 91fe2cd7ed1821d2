import type { Token } from '../preprocessor/lexer';
import { Cursor } from './cursor';
import { parseDeclaration } from './declarations';
import { parseExpression } from './expressions';
import type { Declaration, Expression } from './syntax';

export function parse(tokens: Token[]): Declaration[] {
  const cursor = new Cursor(tokens);
  const declarations: Declaration[][] = [];
  while (cursor.token.kind !== 'end') declarations.push(parseDeclaration(cursor, {}));
  return declarations.flat();
}

export function parseValue(tokens: Token[]): Expression {
  return parseExpression(new Cursor(tokens));
}
