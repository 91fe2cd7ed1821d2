/** The parameters that an entry point declares. Each becomes a local with the host's value. */
import { parseValue } from '../parser';
import type { Declarator } from '../parser/syntax';
import { tokenizeAt } from '../preprocessor/lexer';
import type { Expr, Routine, Statement } from '../program';
import { fail, type Site } from '../refusal';
import { floatsIn, type Struct, type Type } from '../types';
import { checkExpression } from './expressions';
import { hostStruct } from './host';
import { cast } from './initializers';
import { construct, reference, sequence, temporary } from './nodes';
import { addressOf } from './places';
import { type Context, Scope } from './scope';
import { declaredType } from './type-names';
import { bindVariable } from './variables';

/** For each entry point, the host's value for each attribute. */
const BUILT_IN: Record<string, Record<string, string>> = {
  main: { position: 'frag.position', front_facing: 'true' },
  fragmentMesh: {},
  objectStage: {
    payload: 'payload',
    threadgroup_position_in_grid: 'positionInGrid',
    thread_position_in_grid: 'positionInGrid',
    threadgroups_per_grid: 'uint3(uni.gridSize.xy, 1)',
  },
  meshStage: {
    payload: 'payload',
    thread_index_in_threadgroup: 'lid',
    thread_position_in_threadgroup: 'lid',
    threadgroup_position_in_grid: 'tid',
  },
};
const HANDLES: Partial<Record<Type['kind'], string>> = {
  sampler: 'sam',
  grid: 'props',
  mesh: 'output',
};

/** Evaluates `text` in a scope where the user's names cannot hide the host's. */
function hostValue({ unit, routine }: Context, text: string, at: Site): Expr {
  const scope = new Scope();
  for (const parameter of routine?.parameters ?? []) {
    scope.entities.set(parameter.name, { kind: 'value', expr: reference(parameter, at) });
  }
  return checkExpression({ unit, scope, routine }, parseValue(tokenizeAt(text, at)));
}

/** A value of the user's struct, with each member from `valueOf`. */
function filled(
  struct: Struct,
  at: Site,
  valueOf: (field: Struct['fields'][number]) => Expr,
): Expr {
  return construct(struct, struct.fields.map(valueOf), at);
}

/** Fills the user's `[[stage_in]]` struct with the values that a vertex function would give. */
function interpolated(context: Context, struct: Struct, at: Site): Expr {
  return filled(struct, at, ({ name, type, attributes }) => {
    const size = floatsIn(type);
    let text: string | undefined;
    if (size === 4 && (attributes.includes('position') || name === 'position'))
      text = 'frag.position';
    else if (size === 2 && /uv|tex|coord|^st$/i.test(name)) text = 'frag.uv';
    else if (size >= 3 && /colou?r|tint/i.test(name)) text = '1.0';
    else if (attributes.includes('point_size')) text = '1.0';
    text ??= fail(
      `no vertex function runs, so ${struct.name} cannot have '${name}': ` +
        'keep a [[position]], a float2 named like uv or texCoord, and a color',
      at,
    );
    return cast(context, type, [hostValue(context, text, at)], at);
  });
}

/** The value of a `[[buffer]]`: all uniforms, one uniform, a parameter, or a struct of these. */
function buffered(context: Context, name: string, type: Type, at: Site): Expr {
  const uniforms = hostStruct(context.unit, 'Uniforms', at);
  if (type === uniforms) return hostValue(context, 'uni', at);
  if (type.kind === 'struct') {
    return filled(type, at, (field) => buffered(context, field.name, field.type, at));
  }
  const isParam = context.unit.params.some((param) => param.name === name);
  const names = uniforms.fields.map((field) => field.name);
  if (!isParam && !names.includes(name)) {
    fail(`nothing fills '${name}': declare it with // @param, or use ${names.join(', ')}`, at);
  }
  const value = hostValue(context, `${isParam ? 'params' : 'uni'}.${name}`, at);
  const lanes = value.type.name === 'float4' && /^(?:float|half)3$/.test(type.name) ? '.rgb' : '';
  return cast(
    context,
    type,
    [lanes ? hostValue(context, `params.${name}${lanes}`, at) : value],
    at,
  );
}

/** Chooses A or B by the name, then by the index if all are 0 or 1, then by the textures' order. */
function textureName({ id, attributes }: Declarator, textures: Declarator[]): string {
  if (/^tex[AB]$/.test(id.text)) return id.text;
  const slot = ['0', '1'].indexOf(attributes[attributes.indexOf('texture') + 1] ?? '');
  const place = textures.findIndex((texture) => texture.id === id);
  if (place > 1) fail(`there are two textures, A and B: read '${id.text}' with // @input`, id.at);
  const hasOtherSlots = textures.some((one) => !one.attributes.some((word) => /^[01]$/.test(word)));
  return (hasOtherSlots ? place : slot) ? 'texB' : 'texA';
}

function valueFor(context: Context, declarator: Declarator, textures: Declarator[]): Expr {
  const { id, attributes } = declarator;
  const { name: entry } = context.routine as Routine;
  const type = declaredType(context, declarator);
  const host = (text: string) => hostValue(context, text, id.at);
  const handle = type.kind === 'texture' ? textureName(declarator, textures) : HANDLES[type.kind];
  if (handle) return host(handle);
  if (attributes.includes('buffer')) return buffered(context, id.text, type, id.at);
  if (attributes.includes('stage_in') && type.kind === 'struct') {
    if (entry === 'fragmentMesh') return host('in');
    if (entry === 'main') {
      return type.hostName === 'Fragment' ? host('frag') : interpolated(context, type, id.at);
    }
  }
  const known = BUILT_IN[entry] ?? {};
  const text = Object.entries(known).find(([name]) => attributes.includes(name))?.[1];
  if (!text) {
    const stageIn = entry.endsWith('Stage') ? [] : ['stage_in'];
    const listed = [...stageIn, ...Object.keys(known), 'buffer(n)'].map((name) => `[[${name}]]`);
    fail(
      `nothing fills '${id.text}': it must be a texture, a sampler, or ${listed.join(', ')}`,
      id.at,
    );
  }
  const value = host(text);
  if (type.kind !== 'numeric' || value.type.kind !== 'numeric') return value;
  // An index may be declared with one, two or three dimensions.
  const widened = value.type.name === 'uint' ? `uint3(${text}, 0, 0)` : text;
  const isIndex = value.type.scalar === 'uint';
  return cast(
    context,
    type,
    [isIndex ? host(`${widened}.${'xyz'.slice(0, type.size)}`) : value],
    id.at,
  );
}

/** Declares the parameters in the context's scope. Returns the statements that initialize them. */
export function bindEntryParameters(context: Context, declarators: Declarator[]): Statement[] {
  const textures = declarators.filter((one) => declaredType(context, one).kind === 'texture');
  return declarators.flatMap((declarator) => {
    let value = valueFor(context, declarator, textures);
    if (declarator.indirection === '*') {
      const before: Statement[] = [];
      const held = value.kind === 'variable' ? value : temporary(value, before, declarator.id.text);
      value = sequence(before, addressOf(held, value.at));
    }
    // A texture or a sampler stays a constant, which avoids a branch at each sample.
    if (value.value === undefined || value.type.kind === 'numeric') {
      return bindVariable(context, declarator, value);
    }
    context.scope.declare(declarator.id, { kind: 'value', expr: value });
    return [];
  });
}
