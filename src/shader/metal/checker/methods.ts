/** The member functions of Metal's own types. */
import { EFFECTFUL, type Expr } from '../program';
import { fail, type Site, unsupported } from '../refusal';
import { INT, type Mesh, numeric, SAMPLER, type Type, UINT } from '../types';
import { coerce } from './conversions';
import { effect } from './library';
import { constant, evaluate, intrinsic, sequence, swizzle } from './nodes';
import type { Context } from './scope';

const [FLOAT2, FLOAT4, INT2, UINT2] = [
  numeric('float', 2),
  numeric('float', 4),
  numeric('int', 2),
  numeric('uint', 2),
];

interface MethodCall {
  context: Context;
  object: Expr;
  name: string;
  args: Expr[];
  at: Site;
}

/** Converts the arguments. Those after the first `required` may be left out, and are then zero. */
function take(
  { context, name, args, at }: MethodCall,
  types: Type[],
  required = types.length,
): Expr[] {
  if (args.length < required || args.length > types.length) {
    fail(
      `'${name}' takes (${types
        .slice(0, required)
        .map((type) => type.name)
        .join(', ')})`,
      at,
    );
  }
  return types.map((type, i) => coerce(context, args[i] ?? constant(type, 0, at), type));
}

function textureMethod(call: MethodCall): Expr | undefined {
  const { object, name, at } = call;
  const size = intrinsic('texture_size', UINT2, [object], at);
  switch (name) {
    case 'sample': {
      const options = call.args.filter(
        (arg) => arg.type.kind === 'option' && arg.cost === EFFECTFUL,
      );
      const args = take(
        { ...call, args: call.args.filter((arg) => arg.type.kind !== 'option') },
        [SAMPLER, FLOAT2, INT2],
        2,
      );
      return sequence(
        options.map(evaluate),
        intrinsic('texture_sample', FLOAT4, [object, ...args], at),
      );
    }
    case 'gather':
      return intrinsic(
        'texture_gather',
        FLOAT4,
        [object, ...take(call, [SAMPLER, FLOAT2, INT2, UINT], 2)],
        at,
      );
    case 'read':
      return intrinsic(
        'texture_read',
        FLOAT4,
        [object, ...take(call, [UINT2, UINT], 1).slice(0, 1)],
        at,
      );
    case 'get_width':
    case 'get_height':
      take(call, [UINT], 0);
      return swizzle(size, [Number(name === 'get_height')], at);
    case 'get_num_mip_levels':
      return constant(UINT, 1, at);
    case 'write':
      return unsupported('writing to a texture is', 'return the colour', at);
    default:
      return undefined;
  }
}

function meshMethod(call: MethodCall, { vertex, primitive }: Mesh): Expr | undefined {
  const types = new Map<string, Type[]>([
    ['set_vertex', [UINT, vertex]],
    ['set_primitive', [UINT, primitive]],
    ['set_index', [UINT, UINT]],
    ['set_primitive_count', [UINT]],
  ]).get(call.name);
  if (types) return effect(call.context, call.name, take(call, types), call.at);
  const indices = call.args[1]?.type;
  if (call.name !== 'set_indices' || indices?.kind !== 'numeric' || indices.size === 1)
    return undefined;
  return effect(
    call.context,
    `set_indices${indices.size}`,
    take(call, [UINT, numeric('uint', indices.size)]),
    call.at,
  );
}

export function callMethod(call: MethodCall): Expr {
  const { context, object, name, at } = call;
  const { type } = object;
  let result: Expr | undefined;
  if (type.kind === 'texture') result = textureMethod(call);
  else if (type.kind === 'mesh') result = meshMethod(call, type);
  else if (type.kind === 'array' && name === 'size')
    result = coerce(context, constant(INT, type.length, at), UINT);
  else if (type.kind === 'grid' && name === 'set_threadgroups_per_grid') {
    result = effect(context, name, take(call, [numeric('uint', 3)]), at);
  }
  return result ?? fail(`${type.name} has no member function '${name}'`, at);
}
