/** The syntax tree. Chains of operators and of `else if` are lists, so a long one adds no depth. */
import type { Site } from '../refusal';
import type { Scalar } from '../types';

/** `a::b::c`. A leading `::` gives an empty first qualifier. */
export interface Name {
  qualifiers: string[];
  text: string;
  at: Site;
}

export interface TypeSyntax {
  name: Name;
  args: (TypeSyntax | Expression)[];
  /** `const`, `constant`, `static`, `fragment`, `[[stitchable]]` and the like. */
  specifiers: Set<string>;
  /** The operand of `decltype`. */
  of?: Expression;
}

export interface Link {
  operator: string;
  operand: Expression;
  at: Site;
}

export type Expression = { at: Site } & (
  | { kind: 'number'; scalar: Scalar; value: number | bigint }
  | { kind: 'string'; bytes: number[] }
  | { kind: 'name'; id: Name }
  | { kind: 'limit'; type: TypeSyntax; member: string }
  | { kind: 'prefix' | 'postfix'; operator: string; operand: Expression }
  | { kind: 'chain'; first: Expression; links: Link[] }
  | { kind: 'assign'; operator: string; target: Expression; source: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  | { kind: 'member'; base: Expression; member: string }
  | { kind: 'index'; base: Expression; index: Expression }
  | { kind: 'call'; callee: Expression; args: Expression[] }
  | { kind: 'construct'; type: TypeSyntax; sizes: Size[]; args: Expression[] }
  | { kind: 'bitcast'; type: TypeSyntax; operand: Expression }
  | { kind: 'sizeof'; operand: TypeSyntax | Expression }
  | { kind: 'list'; items: Expression[]; labels: Designator[] }
);
export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

/** The `.member` or `[index]` in front of an item in braces. */
export type Designator = string | Expression | undefined;

/** An array bound; `undefined` for `[]`. */
export type Size = Expression | undefined;

export interface Declarator {
  type: TypeSyntax;
  id: Name;
  indirection?: '&' | '*';
  sizes: Size[];
  attributes: string[];
  /** After `=`, or in braces. */
  initial?: Expression;
  /** Whether the initial value uses the variable's own name. */
  readsItself?: boolean;
  /** The names in `auto [a, b]`. */
  bindings?: Name[];
  /** The initial values in parentheses. */
  args?: Expression[];
}

export interface FunctionSyntax {
  kind: 'function';
  head: Declarator;
  role: 'plain' | 'constructor' | 'conversion';
  parameters: Declarator[];
  isConst: boolean;
  initializers: { id: Name; args: Expression[] }[];
  body?: Statement[];
}

export interface Enumerator {
  id: Name;
  value?: Expression;
}

export type Declaration =
  | FunctionSyntax
  | { kind: 'variable' | 'alias'; declarator: Declarator }
  | { kind: 'struct'; id: Name; members?: Declaration[] }
  | { kind: 'enum'; id: Name; scoped: boolean; base?: TypeSyntax; items: Enumerator[] }
  | { kind: 'namespace'; id: Name; members: Declaration[] }
  | { kind: 'using'; id: Name; isNamespace: boolean }
  | { kind: 'assert'; test: Expression }
  | {
      kind: 'lambda';
      id: Name;
      syntax: FunctionSyntax;
      /** Every name in its text. */
      mentions: Set<string>;
      /** Whether a variable is captured by value. */
      copies: (name: string) => boolean;
    };
export type DeclarationOf<Kind> = Extract<Declaration, { kind: Kind }>;

/** A condition and the variables that it declares, as in `if (float d = f())`. */
export interface Condition {
  setup: Statement[];
  test: Expression;
}

export type Statement = { at: Site } & (
  | { kind: 'declarations'; declarations: Declaration[] }
  | { kind: 'expression'; expression: Expression }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'if'; branches: (Condition & { body: Statement })[]; otherwise?: Statement }
  | { kind: 'for'; start?: Statement; condition?: Condition; step?: Expression; body: Statement }
  | { kind: 'each'; item: Declarator; range: Expression; body: Statement }
  | { kind: 'do'; test: Expression; body: Statement }
  | { kind: 'switch'; condition: Condition; body: Statement[] }
  | { kind: 'case'; label?: Expression }
  | { kind: 'return'; result?: Expression }
  | { kind: 'break' | 'continue' }
);
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;
