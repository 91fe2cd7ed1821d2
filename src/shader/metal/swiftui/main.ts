/** Writes the `main` that calls a SwiftUI function. */
import { declareFunction } from '../checker/functions';
import { Scope, type Unit } from '../checker/scope';
import { parse } from '../parser';
import type { FunctionSyntax } from '../parser/syntax';
import { tokenizeAt } from '../preprocessor/lexer';
import type { Routine, Variable } from '../program';
import { fail } from '../refusal';
import { floatsIn, type Numeric } from '../types';
import { type Argument, bindArguments } from './arguments';
import { customaryValue, kindOf } from './customs';

const FORMS =
  "a [[stitchable]] function is 'half4 f(float2 position, half4 color, ...)', " +
  "'half4 f(float2 position, SwiftUI::Layer layer, ...)' or 'float2 f(float2 position, ...)'";

/** The first arguments, which SwiftUI itself passes: the position, and any colour or layer. */
function leadingArguments({ parameters: [position, second], result, at }: Routine): string[] {
  if (floatsIn(position?.type) !== 2 || ![2, 4].includes(floatsIn(result))) fail(FORMS, at);
  const texts = ['frag.position.xy'];
  if (second?.type.name === 'Layer') return [...texts, '{}'];
  const isColor =
    second && floatsIn(second.type) === 4 && kindOf(second) === 'color' && !customaryValue(second);
  return isColor && floatsIn(result) === 4 ? [...texts, 'texA.sample(sam, frag.uv)'] : texts;
}

function spell(argument: Argument, { type }: Variable, scope: Scope): string {
  if (typeof argument === 'string') return argument;
  if (!('default' in argument)) {
    const name = `default${scope.entities.size}`;
    scope.entities.set(name, { kind: 'value', expr: argument });
    return name;
  }
  const value = `params.${argument.name}`;
  if ((type as Numeric).size === 3) return `${value}.rgb`;
  const isPremultiplied = type.name === 'half4' && argument.kind === 'color';
  return isPremultiplied ? `float4(${value}.rgb * ${value}.a, ${value}.a)` : value;
}

/** Returns the new `main`, and adds the function's own parameters to the unit's. */
export function writeMain(unit: Unit, { head }: FunctionSyntax, source: string): Routine {
  const routine = unit.definitions.get(head) as Routine;
  const leading = leadingArguments(routine);
  const further = bindArguments(routine, leading.length, unit.params, source, head.id.at.line);
  const params = new Map(unit.params.map((param) => [param.name, param]));
  for (const one of further)
    if (typeof one === 'object' && 'default' in one) params.set(one.name, one);
  unit.params = [...params.values()];
  unit.host.entities.delete('params');

  // A separate scope stops the user's names from hiding the host's.
  const scope = new Scope();
  scope.entities.set('effect', { kind: 'functions', routines: [routine] });
  const rest = further.map((one, i) =>
    spell(one, routine.parameters[leading.length + i] as Variable, scope),
  );
  const call = `effect(${[...leading, ...rest].join(', ')})`;
  const color = floatsIn(routine.result) === 2 ? `mantis_sample_layer(${call})` : call;
  const text = `float4 main(VertexInOut frag) { return mantis_from_swiftui(${color}); }`;
  const [syntax] = parse(tokenizeAt(text, routine.at));
  const main = declareFunction({ unit, scope }, syntax as FunctionSyntax);
  main.checkBody();
  return main.routine;
}
