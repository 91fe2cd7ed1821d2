import { Depth, fail, LIMITS } from '../refusal';
import { type Token, tokenize } from './lexer';

const MOST_PARAMETERS = 256;

interface Macro {
  /** Absent for a macro that takes no parentheses. */
  parameters?: string[];
  variadic: boolean;
  body: Token[];
  expanding: boolean;
}

/** The tokens still to be read, in reverse order. A macro marks the end of its expansion. */
type Pending = (Token | Macro)[];

export class Macros {
  private readonly table = new Map<string, Macro>();
  private readonly depth = new Depth();
  private produced = 0;

  has(name: string): boolean {
    return this.table.has(name);
  }

  remove(name: string): void {
    this.table.delete(name);
  }

  define(name: Token, rest: Token[]): void {
    const macro: Macro = { variadic: false, body: rest, expanding: false };
    if (rest[0]?.text === '(' && !rest[0].spaced) {
      const close = rest.findIndex((token) => token.text === ')');
      const list = rest.slice(1, close).map((token) => token.text);
      if (close < 0 || !/^(?:[^,.]+(?:,[^,.]+)*)?(?:,?\.\.\.)?$/.test(list.join(''))) {
        fail(`the parameters of macro '${name.text}' must be names in parentheses`, name);
      }
      if (list.length > 2 * MOST_PARAMETERS)
        fail(`a macro takes at most ${MOST_PARAMETERS} parameters`, name);
      macro.variadic = list.at(-1) === '...';
      macro.parameters = list.filter((text) => text !== ',' && text !== '...');
      if (macro.variadic && (list.at(-2) ?? ',') === ',') macro.parameters.push('__VA_ARGS__');
      macro.body = rest.slice(close + 1);
    }
    this.table.set(name.text, macro);
  }

  expand(tokens: Token[], output: Token[] = []): Token[] {
    const pending: Pending = tokens.slice().reverse();
    for (let token = take(pending); token; token = take(pending)) {
      const macro = token.kind === 'name' && !token.spent && this.table.get(token.text);
      if (!macro) {
        const isLine = token.text === '__LINE__';
        output.push(isLine ? { ...token, kind: 'number', text: `${token.line}` } : token);
      } else if (macro.expanding) output.push({ ...token, spent: true });
      else if (macro.parameters && !takeOpening(pending)) output.push(token);
      else {
        const args = macro.parameters ? this.readArguments(macro, token, pending) : [];
        const replacement = this.substitute(macro, token, args);
        macro.expanding = true;
        pending.push(macro);
        for (const next of replacement.reverse()) pending.push(next);
      }
    }
    return output;
  }

  private spend(count: number, use: Token): void {
    this.produced += count;
    if (this.produced > LIMITS.macroTokens) {
      fail(`macro expansion is too large (the limit is ${LIMITS.macroTokens} tokens)`, use);
    }
  }

  private readArguments({ parameters = [], variadic }: Macro, use: Token, pending: Pending) {
    let current: Token[] = [];
    const args = [current];
    for (let open = 0; ;) {
      const token = take(pending) ?? fail(`the use of macro '${use.text}' has no closing ')'`, use);
      if (token.text === '(') open++;
      if (token.text === ')' && open-- === 0) break;
      const isRest = variadic && args.length === parameters.length;
      if (token.text === ',' && !open && !isRest) args.push((current = []));
      else current.push(token);
      this.spend(1, use);
    }
    if (!parameters.length && args.length === 1 && !current.length) return [];
    if (variadic && args.length === parameters.length - 1) args.push([]);
    if (args.length !== parameters.length) {
      fail(`macro '${use.text}' takes ${parameters.length} argument(s), not ${args.length}`, use);
    }
    return args;
  }

  private substitute({ body, parameters = [] }: Macro, use: Token, args: Token[][]): Token[] {
    const { line, column, macro = use.text } = use;
    const result: Token[] = [];
    const expanded = new Map<Token[], Token[]>();
    let leftIsEmpty = true;
    this.depth.enter(use);
    body.forEach((token, i) => {
      const before = body[i - 1]?.text;
      const after = body[i + 1]?.text ?? '';
      if (token.text === '##' || (token.text === '#' && parameters.includes(after))) return;
      const { kind, text, spaced } = token;
      const placed: Token = { kind, text, line, column, startsLine: false, spaced, macro };
      const argument = args[parameters.indexOf(text)];
      let pieces = argument ?? [placed];
      if (argument && before === '#') {
        pieces = [{ ...placed, kind: 'string', text: quote(argument) }];
      } else if (argument && before !== '##' && after !== '##') {
        pieces = expanded.get(argument) ?? this.expand(argument);
        expanded.set(argument, pieces);
      }
      const left = before === '##' && !leftIsEmpty ? result.pop() : undefined;
      const [right, ...others] = left ? pieces : [];
      // `, ## __VA_ARGS__` drops the comma before an empty list.
      if (left?.text === ',') pieces = right ? [left, ...pieces] : [];
      else if (left) pieces = [right ? paste(left, right) : left, ...others];
      leftIsEmpty = !pieces.length;
      const isNewText = before === '#' || before === '##';
      this.spend((pieces.length || 1) + (isNewText ? (pieces[0]?.text.length ?? 0) : 0), use);
      for (const piece of pieces) result.push(piece);
    });
    this.depth.leave();
    return result;
  }
}

function take(pending: Pending): Token | undefined {
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('text' in next) return next;
    next.expanding = false;
  }
  return undefined;
}

function takeOpening(pending: Pending): boolean {
  const token = take(pending);
  if (token && token.text !== '(') pending.push(token);
  return token?.text === '(';
}

function quote(tokens: Token[]): string {
  return JSON.stringify(
    tokens.map(({ text, spaced }, i) => (i && spaced ? ' ' : '') + text).join(''),
  );
}

function paste(left: Token, right: Token): Token {
  const text = left.text + right.text;
  const [joined] = text.startsWith('/*') ? [] : tokenize(text);
  if (joined?.text !== text) fail(`'##' gives '${text}', which is not one token`, left);
  return { ...left, kind: joined.kind, text, spent: false };
}
