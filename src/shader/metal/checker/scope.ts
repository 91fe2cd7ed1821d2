import type { Param } from '../../params';
import type { Declarator, Name } from '../parser/syntax';
import type { Expr, Routine, Variable } from '../program';
import { fail } from '../refusal';
import type { Field, Struct, Type } from '../types';

export interface Lambda {
  kind: 'lambda';
  routine: Routine;
  captures: Expr[];
}

export type Entity =
  | Lambda
  | { kind: 'value'; expr: Expr }
  | { kind: 'type'; type: Type }
  | { kind: 'functions'; routines: Routine[] }
  | { kind: 'namespace'; scope: Scope }
  | { kind: 'field'; field: Field; owner: Struct };

export class Scope {
  readonly entities = new Map<string, Entity>();
  /** Namespaces opened by `using namespace`. */
  readonly opened = new Set<Scope>();

  constructor(
    readonly parent?: Scope,
    readonly owner?: Struct,
  ) {}

  declare({ text, at }: Name, entity: Entity): void {
    if (this.entities.has(text)) fail(`'${text}' is already declared`, at);
    if (text) this.entities.set(text, entity);
  }

  /** What the name means in this scope and in each enclosing one, the nearest first. */
  meanings(text: string): Entity[] {
    const found = this.own(text);
    for (let scope = this.parent; scope; scope = scope.parent) found.push(...scope.own(text));
    return found;
  }

  own(text: string): Entity[] {
    const entity = this.entities.get(text);
    const found = entity ? [entity] : [];
    if (!this.opened.size) return found;
    const reached = new Set(this.opened);
    for (const scope of reached) {
      const other = scope.entities.get(text);
      if (other) found.push(other);
      for (const next of scope.opened) reached.add(next);
    }
    return found;
  }
}

/** The state of the whole shader. */
export interface Unit {
  params: readonly Param[];
  /** The names of the `// @input` lines. */
  inputs: readonly string[];
  global: Scope;
  /** The host's declarations, each made when it is first needed. */
  host: Scope;
  globals: Variable[];
  routines: Routine[];
  /** The routine of each function that has a body, keyed by the function's head. */
  definitions: Map<Declarator, Routine>;
  /** The parts of aggregates made so far. A text as short as `float a[30000] = {1}` makes many. */
  partsFilled: number;
  /** Work done so far in running `constexpr` functions. */
  stepsEvaluated: number;
}

/** Where in the shader the checker is. */
export interface Context {
  unit: Unit;
  scope: Scope;
  routine?: Routine;
  /** The object of a member function or a constructor. */
  self?: Variable;
  canBreak?: boolean;
  canContinue?: boolean;
}

export function nested(context: Context): Context {
  return { ...context, scope: new Scope(context.scope) };
}
