/** The checked program. Names are resolved, conversions are explicit, and constants are folded. */
import type { Site } from './refusal';
import type { Field, Mesh, Struct, Type } from './types';

/**
 * A constant. A single number stands for every part of a vector, and zero stands for an aggregate
 * of zeros. Parts that are missing from a list are zero. A 64-bit integer is its low and high
 * words.
 */
export type Value = number | Value[];

export function partOf(value: Value, index: number): Value {
  return typeof value === 'number' ? value : (value[index] ?? 0);
}

export function lanesOf(value: Value, size: number): number[] {
  const lanes: number[] = [];
  for (let i = 0; i < size; i++) lanes.push(partOf(value, i) as number);
  return lanes;
}

export function everyNumber(value: Value, test: (number: number) => boolean): boolean {
  return typeof value === 'number' ? test(value) : value.every((part) => everyNumber(part, test));
}

export interface Variable {
  name: string;
  type: Type;
  at: Site;
  /** A `reference` parameter names the caller's variable. A `host` variable is in the prelude. */
  storage: 'local' | 'parameter' | 'reference' | 'global' | 'threadgroup' | 'host';
  readonly: boolean;
  written: boolean;
  value?: Value;
  /** For a global that is not a constant. */
  initial?: Expr;
}

/** A variable's value, if it is a constant, or a global that nothing changes. */
export function fixedValue({ value, written, initial }: Variable): Value | undefined {
  return value ?? (written ? undefined : initial?.value);
}

export interface Routine {
  name: string;
  at: Site;
  result: Type;
  /** A member function's object comes first. */
  parameters: Variable[];
  defaults: (Expr | undefined)[];
  isMember: boolean;
  isExplicit: boolean;
  isConstexpr: boolean;
  /** For a function that returns a reference: the operand of each `return`. */
  referencesReturned?: Expr[];
  /** Whether it writes to a global or to the mesh, or discards the pixel. */
  hasEffects: boolean;
  callees: Map<Routine, Site>;
  body?: Statement[];
}

/** The cost of evaluating an expression: only arithmetic, a call, or a side effect. */
export const [CHEAP, COSTLY, EFFECTFUL] = [0, 1, 2];

/** The designator of an item in braces, if it has one: a member's name or an index. */
export type Label = string | number | undefined;

export type Form =
  | { kind: 'constant' }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'member'; base: Expr; field: Field }
  | { kind: 'swizzle'; base: Expr; lanes: number[] }
  | { kind: 'index'; base: Expr; index: Expr }
  | { kind: 'address'; place: Expr; isArray: boolean; isNull?: boolean }
  | { kind: 'unary'; operator: string; operand: Expr }
  | { kind: 'binary'; operator: string; left: Expr; right: Expr }
  | { kind: 'conditional'; test: Expr; yes: Expr; no: Expr }
  | { kind: 'convert'; operand: Expr }
  | { kind: 'construct'; args: Expr[] }
  | { kind: 'list'; args: Expr[]; labels: Label[] }
  | { kind: 'assign'; target: Expr; source: Expr }
  | { kind: 'sequence'; statements: Statement[]; result: Expr }
  | { kind: 'call'; routine: Routine; args: Expr[] }
  | { kind: 'intrinsic'; name: string; args: Expr[] };

export type Expr = Form & { type: Type; at: Site; cost: number; value?: Value };
export type ExprOf<Kind> = Extract<Expr, { kind: Kind }>;

/** The variable or temporary value that an expression is a part of. */
export function originOf(place: Expr): Expr {
  for (let expr = place; ;) {
    if ('base' in expr) expr = expr.base;
    else if (expr.kind === 'sequence') expr = expr.result;
    else if (expr.kind === 'assign') expr = expr.target;
    else if (expr.kind === 'address') expr = expr.place;
    else return expr;
  }
}

export function writableRoot(place: Expr): Variable | undefined {
  const origin = originOf(place);
  return origin.kind === 'variable' && !origin.variable.readonly ? origin.variable : undefined;
}

export interface Branch {
  test: Expr;
  body: Statement[];
}

export interface Case {
  /** `undefined` is the default label. */
  labels: (Expr | undefined)[];
  body: Statement[];
}

/** Blocks are flattened: the emitter gives each variable of a function a name of its own. */
export type Statement = { at: Site } & (
  | { kind: 'declare'; variable: Variable; initial: Expr }
  | { kind: 'evaluate'; expr: Expr }
  | { kind: 'if'; branches: Branch[]; otherwise: Statement[] }
  | { kind: 'loop'; test: Expr; testsFirst: boolean; step: Statement[]; body: Statement[] }
  | { kind: 'switch'; selector: Expr; cases: Case[] }
  | { kind: 'return'; result?: Expr }
  | { kind: 'break' | 'continue' }
);
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

export interface Program {
  entryPoints: Routine[];
  /** In the order of declaration. */
  globals: Variable[];
  /** For a mesh shader: its mesh type, and the struct behind each of the host's names. */
  mesh?: { type: Mesh; structs: Map<string, Struct> };
}
