/** What Mantis Shrimp puts in scope around a shader. */
import { DECLARED_LANES } from '../../params';
import { parse } from '../parser';
import { tokenizeAt } from '../preprocessor/lexer';
import type { Expr, Program, Statement, Variable } from '../program';
import { fail, type Site } from '../refusal';
import { GRID, numeric, SAMPLER, type Struct, TEXTURE, type Type } from '../types';
import { toCondition } from './conversions';
import { checkDeclarations } from './declarations';
import { effect } from './library';
import { constant, evaluate, member, newVariable, reference } from './nodes';
import { type Context, type Entity, Scope, type Unit } from './scope';
import { newStruct } from './structs';

const DECLARATIONS = new Map(
  Object.entries({
    VertexInOut: 'struct VertexInOut { float4 position; float2 uv; float4 color; };',
    Uniforms: `struct Uniforms { float time, scale;
      float2 touch, resolution, pixelSize, resolutionB, pixelSizeB; uint4 gridSize; };`,
    MaxVertexCount: 'constant uint MaxVertexCount = 128;',
    MaxPrimitiveCount: 'constant uint MaxPrimitiveCount = 128;',
    VertexOut: 'struct VertexOut { float4 position; float3 normal; float4 uv; };',
    PrimOut: 'struct PrimOut { float4 color; };',
    FragmentIn: 'struct FragmentIn { VertexOut v; PrimOut p; };',
    Vertex: 'struct Vertex { float4 position, normal; float2 uv; };',
    MeshPayload: `struct MeshPayload { Vertex vertices[MaxVertexCount]; float4x4 transform;
      float2 uv, size; uint primitiveCount, vertexCount; };`,
    TriangleMeshType: `using TriangleMeshType =
      mesh<VertexOut, PrimOut, MaxVertexCount, MaxPrimitiveCount, topology::triangle>;`,
  }),
);
/**
 * The mesh stage has its own `payload` variable, so that it does not count as written when the
 * object stage writes to it.
 */
export const FINISHED_PAYLOAD = 'finished payload';

export function hostEntity(unit: Unit, name: string, at: Site): Entity | undefined {
  const known = unit.host.entities.get(name);
  if (known) return known;
  const source = DECLARATIONS.get(name);
  const expr = source ? undefined : hostValue(unit, name, at);
  const entity: Entity | undefined = source
    ? declare(unit, name, source, at)
    : expr && { kind: 'value', expr };
  if (entity) unit.host.entities.set(name, entity);
  return entity;
}

/** A default is declared inside the user's scope, so that it uses what the user redefined. */
function declare(unit: Unit, name: string, source: string, at: Site) {
  const scope = new Scope(unit.global);
  checkDeclarations({ unit, scope }, parse(tokenizeAt(source, at)));
  const entity = scope.entities.get(name);
  if (entity?.kind === 'value') {
    const { type, value = 0, at } = entity.expr;
    return { ...entity, expr: constant(type, value, at) };
  }
  if (entity?.kind === 'type' && entity.type.kind === 'struct') {
    entity.type.hostName = name === 'VertexInOut' ? 'Fragment' : name;
    if (name === 'FragmentIn') matchMeshType(unit, entity.type);
  }
  return entity;
}

function matchMeshType(unit: Unit, { fields: [vertex, primitive], at }: Struct): void {
  const mesh = meshType(unit, at);
  if (vertex) vertex.type = mesh.vertex;
  if (primitive) primitive.type = mesh.primitive;
}

/** The struct that one of the host's names stands for: the user's if it is redefined. */
export function hostStruct(unit: Unit, name: string, at: Site): Struct {
  const isFixed = name === 'Uniforms' || name === 'VertexInOut';
  const entity = (!isFixed && unit.global.entities.get(name)) || hostEntity(unit, name, at);
  if (entity?.kind === 'type' && entity.type.kind === 'struct') return entity.type;
  fail(`'${name}' must be a struct in a mesh shader`, at);
}

function meshType(unit: Unit, at: Site) {
  const name = 'TriangleMeshType';
  const entity = unit.global.entities.get(name) ?? hostEntity(unit, name, at);
  if (entity?.kind === 'type' && entity.type.kind === 'mesh') return entity.type;
  fail(`'${name}' must be a metal::mesh<...>`, at);
}

function paramsType({ params }: Unit, at: Site): Struct {
  const fields = params.map(({ name, kind }) => ({
    name,
    type: numeric('float', DECLARED_LANES[kind]),
    attributes: [],
  }));
  return { ...newStruct('params', at), fields, hostName: 'Params' };
}

function hostValue(unit: Unit, name: string, at: Site): Expr | undefined {
  const variable = (type: Type, text = name) =>
    reference(
      { ...newVariable(text, type, at), storage: 'host', readonly: text !== 'payload' },
      at,
    );
  switch (name) {
    case 'texA':
    case 'texB':
      return constant(TEXTURE, Number(name === 'texB'), at);
    case 'sam':
      return constant(SAMPLER, 0, at);
    case 'props':
      return constant(GRID, 0, at);
    case 'output':
      return constant(meshType(unit, at), 0, at);
    case 'uni':
      return variable(hostStruct(unit, 'Uniforms', at));
    case 'params':
      return variable(paramsType(unit, at));
    case 'payload':
    case FINISHED_PAYLOAD:
      return variable(hostStruct(unit, 'MeshPayload', at), 'payload');
    default:
      return undefined;
  }
}

/** The parameters that an entry point has without declaring them. Undefined for other functions. */
export function entryParameters(unit: Unit, name: string, at: Site): Variable[] | undefined {
  const parameter = (text: string, type: Type): Variable => ({
    ...newVariable(text, type, at),
    storage: 'parameter',
  });
  switch (name) {
    case 'main':
      return [parameter('frag', hostStruct(unit, 'VertexInOut', at))];
    case 'fragmentMesh':
      return [parameter('in', hostStruct(unit, 'FragmentIn', at))];
    case 'objectStage':
      return [parameter('positionInGrid', numeric('uint', 3))];
    case 'meshStage':
      return [parameter('lid', numeric('uint')), parameter('tid', numeric('uint'))];
    default:
      return undefined;
  }
}

/** Statements for `fragmentMesh` that discard the pixels of a `[[primitive_culled]]` primitive. */
export function culling(context: Context, input: Variable): Statement[] {
  const { at } = input;
  const { primitive } = meshType(context.unit, at);
  const flag = primitive.fields.find(({ attributes }) => attributes.includes('primitive_culled'));
  if (!flag) return [];
  const holder =
    (input.type as Struct).fields.find(({ type }) => type === primitive) ??
    fail(`FragmentIn needs a ${primitive.name} member for [[primitive_culled]] to work`, at);
  const test = toCondition(context, member(member(reference(input, at), holder, at), flag, at));
  const body = [evaluate(effect(context, 'discard_fragment', [], at))];
  return [{ kind: 'if', branches: [{ test, body }], otherwise: [], at }];
}

export function meshInterface(unit: Unit, at: Site): Program['mesh'] {
  for (const name of [...DECLARATIONS.keys()].slice(2)) {
    const used = unit.host.entities.get(name);
    if (used && unit.global.entities.has(name)) {
      fail(`'${name}' is redefined after its default was used: define it at the top`, at);
    }
  }
  const type = meshType(unit, at);
  const structs = new Map([
    ['VertexOut', type.vertex],
    ['PrimOut', type.primitive],
  ]);
  for (const name of ['FragmentIn', 'Vertex', 'MeshPayload']) {
    structs.set(name, hostStruct(unit, name, at));
  }
  // The host has one MaxVertexCount, for the mesh and for its default payload's array.
  const payload = structs.get('MeshPayload');
  const vertices = payload?.hostName ? payload.fields[0]?.type : undefined;
  const vertexCount = Math.max(type.vertexCount, vertices?.kind === 'array' ? vertices.length : 0);
  return { type: { ...type, vertexCount }, structs };
}
