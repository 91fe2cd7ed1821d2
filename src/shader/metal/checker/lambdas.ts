/** A named lambda becomes a function whose first parameters are its captures. */
import type { DeclarationOf } from '../parser/syntax';
import { type Expr, originOf, type Statement, type Variable, writableRoot } from '../program';
import type { Site } from '../refusal';
import { bestMatch, invoke, refuseCall } from './calls';
import { declareFunction } from './functions';
import { newVariable, reference, temporary } from './nodes';
import { type Context, type Entity, type Lambda, Scope } from './scope';

function isLocal(expr: Expr): boolean {
  const origin = originOf(expr);
  return (
    expr.value === undefined &&
    origin.kind === 'variable' &&
    ['local', 'parameter', 'reference'].includes(origin.variable.storage)
  );
}

export function checkLambda(
  context: Context,
  { id, syntax, mentions, copies }: DeclarationOf<'lambda'>,
): Statement[] {
  const before: Statement[] = [];
  const captures: Expr[] = [];
  const parameters: Variable[] = [];
  const capture = (name: string, expr: Expr, isCopied = false): Expr => {
    const held = isCopied && expr.type.kind !== 'pointer' ? temporary(expr, before, name) : expr;
    const parameter: Variable = {
      ...newVariable(name, expr.type, id.at),
      storage: 'reference',
      readonly: !writableRoot(held),
    };
    captures.push(held);
    parameters.push(parameter);
    return reference(parameter, id.at);
  };
  const scope = new Scope(context.scope);
  for (const name of mentions) {
    const [outer] = context.scope.meanings(name);
    let inner: Entity | undefined;
    if (outer?.kind === 'lambda') {
      inner = { ...outer, captures: outer.captures.map((expr) => capture('captured', expr)) };
    } else if (outer?.kind === 'value' && isLocal(outer.expr)) {
      inner = { kind: 'value', expr: capture(name, outer.expr, copies(name)) };
    }
    if (inner) scope.entities.set(name, inner);
  }
  const { routine, checkBody } = declareFunction(
    { unit: context.unit, scope: new Scope(scope) },
    syntax,
  );
  checkBody();
  routine.parameters = [...parameters, ...routine.parameters];
  routine.defaults = [...parameters.map(() => undefined), ...routine.defaults];
  context.scope.declare(id, { kind: 'lambda', routine, captures });
  return before;
}

export function callLambda(
  context: Context,
  { routine, captures }: Lambda,
  args: Expr[],
  at: Site,
): Expr {
  const own = { ...routine, parameters: routine.parameters.slice(captures.length) };
  const match = bestMatch([routine], [...captures, ...args]) ?? refuseCall([own], args, at);
  return invoke(context, routine, match.args, at);
}
