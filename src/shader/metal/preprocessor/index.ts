import { fail, LIMITS, unsupported } from '../refusal';
import { holds } from './conditions';
import { type Token, tokenize } from './lexer';
import { Macros } from './macros';

const PREDEFINED = `#define __METAL__ 1
#define __METAL_MACOS__ 1
#define __METAL_VERSION__ 310
#define __cplusplus 201402
#define METAL_FUNC inline
#define _Pragma(text)
#define assert(condition)`;

interface Conditional {
  at: Token;
  active: boolean;
  /** No later branch can be taken. */
  settled: boolean;
  hasElse: boolean;
}

class Preprocessor {
  readonly output: Token[] = [];
  private readonly macros = new Macros();
  private readonly open: Conditional[] = [];
  /** Text that is not expanded yet. It waits so that a macro's arguments may span an `#if`. */
  private waiting: Token[] = [];
  private active = true;

  read(tokens: Token[]): void {
    let directive: Token[] | undefined;
    for (const token of tokens) {
      if (token.startsLine) {
        if (directive) this.obey(directive);
        directive = token.text === '#' ? [] : undefined;
        if (directive || token.kind === 'end') continue;
      }
      if (directive) directive.push(token);
      else if (this.active) this.waiting.push(token);
    }
    const unclosed = this.open.pop();
    if (unclosed) fail(`this #${unclosed.at.text} has no #endif`, unclosed.at);
    this.flush();
  }

  private flush(): void {
    this.macros.expand(this.waiting, this.output);
    this.waiting = [];
  }

  private obey([directive, ...rest]: Token[]): void {
    if (!directive) return;
    if (/^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(directive.text)) {
      this.branch(directive, rest);
      this.active = this.open.at(-1)?.active ?? true;
      return;
    }
    if (!this.active) return;
    switch (directive.text) {
      case 'define':
        this.flush();
        return this.macros.define(macroName(directive, rest), rest.slice(1));
      case 'undef':
        this.flush();
        return this.macros.remove(macroName(directive, rest).text);
      case 'include':
      case 'import':
        if (rest[0]?.text === '<' || /^"(?:metal_|simd|SwiftUI\/)/.test(rest[0]?.text ?? ''))
          return;
        return unsupported('#include of your own files is', 'paste the text in', directive);
      case 'error':
        return fail(`#error ${rest.map((token) => token.text).join(' ')}`, directive);
      case 'pragma':
      case 'warning':
      case 'line':
        return;
      default:
        fail(`unknown directive '#${directive.text}'`, directive);
    }
  }

  private branch(directive: Token, rest: Token[]): void {
    const { text } = directive;
    if (text.startsWith('if')) {
      this.open.push({ at: directive, active: false, settled: !this.active, hasElse: false });
    }
    const current = this.open.at(-1) ?? fail(`#${text} without #if`, directive);
    if (text === 'endif') {
      this.open.pop();
      return;
    }
    if (current.hasElse) fail(`#${text} after #else`, directive);
    current.hasElse = text === 'else';
    if (current.settled || current.hasElse) current.active = !current.settled;
    else if (text.endsWith('if')) current.active = holds(directive, rest, this.macros);
    else
      current.active = this.macros.has(macroName(directive, rest).text) !== text.endsWith('ndef');
    current.settled ||= current.active;
  }
}

function macroName(directive: Token, [name]: Token[]): Token {
  return name?.kind === 'name' ? name : fail(`#${directive.text} needs a name`, directive);
}

/** Runs the directives and expands the macros. Returns the tokens that the parser reads. */
export function preprocess(source: string): Token[] {
  if (source.length > LIMITS.sourceLength) {
    const message = `the shader is too long (the limit is ${LIMITS.sourceLength} characters)`;
    fail(message, { line: 1, column: 1 });
  }
  const tokens = tokenize(source);
  const preprocessor = new Preprocessor();
  preprocessor.read(tokenize(PREDEFINED));
  preprocessor.read(tokens);
  return preprocessor.output.concat(tokens.slice(-1));
}
