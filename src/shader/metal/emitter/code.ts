/** How tightly a piece of WGSL binds. WGSL needs parentheses around an `OTHER` inside another. */
export const [ATOM, UNARY, PRODUCT, SUM, OTHER] = [0, 1, 2, 3, 4];

export interface Code {
  text: string;
  level: number;
  /** WGSL's compiler would evaluate it, and reject an overflow or a NaN. */
  isConstant?: boolean;
  /** No statement can change its value. */
  isStable?: boolean;
}

export function atom(text: string): Code {
  return { text, level: ATOM };
}

export function within(code: Code, level: number): string {
  return code.level > level ? `(${code.text})` : code.text;
}

/** `a < b, c > d` would be parsed as a template, so comparisons get parentheses. */
export function call(name: string, args: Code[]): Code {
  const texts = args.map((arg) => (args.length > 1 ? within(arg, SUM) : arg.text));
  return atom(`${name}(${texts.join(', ')})`);
}

export function infix(left: Code, operator: string, right: Code): Code {
  const level = '*/%'.includes(operator) ? PRODUCT : '+-'.includes(operator) ? SUM : OTHER;
  const tightest = level !== OTHER ? level : /^(?:[<>]=?|[=!]=)$/.test(operator) ? SUM : UNARY;
  const text = `${within(left, tightest)} ${operator} ${within(right, level === OTHER ? tightest : level - 1)}`;
  return { text, level };
}

export function prefix(operator: string, operand: Code): Code {
  return { text: operator + within(operand, ATOM), level: UNARY };
}
