import { Cursor } from '../parser/cursor';
import { parseExpression } from '../parser/expressions';
import type { Expression } from '../parser/syntax';
import { fail } from '../refusal';
import type { Token } from './lexer';
import type { Macros } from './macros';

const OPERATORS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&&': (_, b) => b !== 0n,
  '||': (_, b) => b !== 0n,
};

/** Whether the condition of an `#if` or `#elif` holds. */
export function holds(directive: Token, condition: Token[], macros: Macros): boolean {
  const tokens = macros.expand(resolveQueries(condition, macros));
  const cursor = new Cursor([...tokens, { ...directive, kind: 'end', text: '' }]);
  const expression = parseExpression(cursor);
  if (cursor.token.kind !== 'end') cursor.expected('the end of the condition');
  return evaluate(expression) !== 0n;
}

/** Answers `defined` and `__has_include` before their operands can be expanded. */
function resolveQueries(condition: Token[], macros: Macros): Token[] {
  const pending = condition.slice().reverse();
  const resolved: Token[] = [];
  for (let token = pending.pop(); token; token = pending.pop()) {
    if (token.text !== 'defined' && token.text !== '__has_include') {
      resolved.push(token);
      continue;
    }
    let operand = pending.pop();
    if (operand?.text === '(') {
      operand = pending.pop();
      while (pending.length && pending.pop()?.text !== ')');
    }
    if (!operand) fail(`'${token.text}' needs a name`, token);
    const answer = token.text === 'defined' ? macros.has(operand.text) : operand.text === '<';
    resolved.push({ ...token, kind: 'number', text: answer ? '1' : '0' });
  }
  return resolved;
}

function evaluate(node: Expression): bigint {
  if (node.kind === 'name') return 0n;
  if (node.kind === 'number' && node.scalar !== 'float' && node.scalar !== 'half') {
    return BigInt(node.value);
  }
  if (node.kind === 'conditional') return evaluate(evaluate(node.test) ? node.yes : node.no);
  if (node.kind === 'prefix') {
    const value = evaluate(node.operand);
    const result = { '+': value, '-': -value, '~': ~value, '!': BigInt(!value) }[node.operator];
    if (result !== undefined) return result;
  }
  if (node.kind !== 'chain') fail('#if takes only integers, macros and operators', node.at);
  return node.links.reduce((left, { operator, operand, at }) => {
    if (operator === (left ? '||' : '&&')) return BigInt(left !== 0n);
    const right = evaluate(operand);
    if (!right && '/%'.includes(operator)) fail('division by zero in #if', at);
    const apply = OPERATORS[operator] ?? fail(`'${operator}' cannot be used in #if`, at);
    return BigInt.asIntN(64, BigInt(apply(left, right)));
  }, evaluate(node.first));
}
