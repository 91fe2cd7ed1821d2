/** The data that a mesh shader's stages pass to each other, with defaults for the rest. */

import { splitDeclarations, type Declaration } from '../declarations';
import prelude from '../prelude/mesh.wgsl';
import { positionAt, ShaderProblem } from '../problem';
import type { Program } from '../program';
import { Constants } from './constants';
import type { Fail } from './cursor';
import { Scope } from './scope';
import { memberNamed, Shapes, type Member, type Struct } from './shapes';
import { checkStageCalls } from './stage-calls';

/** The declarations that mesh shaders get in addition to the rest of the prelude. */
export const MESH_PRELUDE = prelude;

/** These three are Metal's limits. */
const MAX_VERTICES = 256;
const MAX_PRIMITIVES = 512;
const MAX_PAYLOAD_BYTES = 16 * 1024;

export interface MeshInterface {
  vertex: Struct;
  /** The member of `vertex` that holds its position in clip space. */
  position: Member;
  pointSize: Member | undefined;
  primitive: Struct;
  fragment: Struct;
  payload: Struct;
  /** The number of vertices in a primitive: 1, 2 or 3. */
  corners: number;
  maxVertices: number;
  maxPrimitives: number;
  /** Includes the library's structs. */
  shapes: Shapes;
  fail: Fail;
}

/** The library is not part of the user's text, so errors in it are reported at the entry point. */
function scopeOf(program: Program, library: string): Scope {
  const offset = program.declarations.get('fragmentMesh')?.offset ?? 0;
  const defaults = splitDeclarations(prelude + library).map((found): [string, Declaration] => [
    found.name,
    { ...found, offset, tokens: found.tokens.map(({ text }) => ({ text, offset })) },
  ]);
  return new Scope(new Map([...defaults, ...program.declarations]), (message, at) => {
    throw new ShaderProblem(message, program.origin(positionAt(program.wgsl, at)));
  });
}

function positionOf(vertex: Struct, fail: Fail): Member {
  const marked = vertex.members.find(({ attributes }) => attributes.get('builtin') === 'position');
  const member = marked ?? memberNamed(vertex, 'position');
  const { shape } = member ?? {};
  const element = shape?.kind === 'vector' && shape.length === 4 ? shape.element : undefined;
  if (member && element?.kind === 'scalar' && element.scalar === 'f32') return member;
  return fail(
    'VertexOut needs a position in clip space: four floats, named "position" or marked as the position.',
    (member ?? vertex).offset,
  );
}

/** Throws a `ShaderProblem`. */
export function readMeshInterface(program: Program, library: string): MeshInterface {
  const scope = scopeOf(program, library);
  const { fail } = scope;
  const constants = new Constants(scope);
  const shapes = new Shapes(scope, constants);
  const upTo = (name: string, most: number, rule = `from 1 to ${most}`) => {
    const token = scope.tokenOf(name);
    const value = constants.named(token);
    return value >= 1 && value <= most
      ? value
      : fail(`${name} is ${value}. It must be ${rule}.`, token.offset);
  };
  const counts = {
    corners: upTo('MeshTopology', 3, 'Triangles, Lines or Points'),
    maxVertices: upTo('MaxVertexCount', MAX_VERTICES),
    maxPrimitives: upTo('MaxPrimitiveCount', MAX_PRIMITIVES),
  };
  const rival = program.declarations.get('payload');
  if (rival)
    fail('"payload" is already in scope. To change it, redeclare MeshPayload.', rival.offset);
  checkStageCalls(program, fail);
  const payload = shapes.struct('MeshPayload');
  if (4 * payload.words > MAX_PAYLOAD_BYTES) {
    const size = `${4 * payload.words} bytes, and the limit is ${MAX_PAYLOAD_BYTES}`;
    fail(`MeshPayload holds ${size}. Give it fewer or smaller members.`, payload.offset);
  }
  const vertex = shapes.struct('VertexOut');
  const pointSize = memberNamed(vertex, 'pointSize');
  if (pointSize && pointSize.shape.kind !== 'scalar') {
    fail('"pointSize" must be one number: the size in pixels.', pointSize.offset);
  }
  return {
    ...counts,
    vertex,
    position: positionOf(vertex, fail),
    pointSize,
    primitive: shapes.struct('PrimOut'),
    fragment: shapes.struct('FragmentIn'),
    payload,
    shapes,
    fail,
  };
}

const STAGE_ATTRIBUTES = new Set(['builtin', 'interpolate', 'invariant', 'location']);

/**
 * The program's WGSL, with the stage attributes in its structs replaced by spaces. We have already
 * read them, and a compiler rejects them on a struct that is not a real stage's input or output.
 */
export function withoutStageAttributes({ wgsl, declarations }: Program): string {
  const characters = wgsl.split('');
  for (const { keyword, tokens } of declarations.values()) {
    if (keyword !== 'struct') continue;
    let [isBlank, depth] = [false, 0];
    tokens.forEach(({ text, offset }, index) => {
      const following = tokens[index + 1]?.text ?? '';
      isBlank ||= text === '@' && STAGE_ATTRIBUTES.has(following);
      if (!isBlank) return;
      characters.fill(' ', offset, offset + text.length);
      depth += Number(text === '(') - Number(text === ')');
      isBlank = depth > 0 || text === '@' || following === '(';
    });
  }
  return characters.join('');
}
