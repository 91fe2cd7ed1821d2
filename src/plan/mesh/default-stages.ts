/** Adapts default-stages.wgsl to the members of a shader's own structs. */

import type { MeshInterface } from '../../shader/mesh/interface';
import { memberNamed, type Struct } from '../../shader/mesh/shapes';
import { assign } from './assign';

/** Each thread of a group makes one quad. */
const MAX_QUADS = 128;

/** One of the shader's structs, and the WGSL for a value of it. */
interface Place {
  struct: Struct;
  text: string;
}

/** Copies the members that `own` shares with the library's struct, into or out of its `value`. */
function copyShared(mesh: MeshInterface, library: string, own: Place, isRead: boolean): string {
  const copies = mesh.shapes.struct(library).members.map(({ name, shape }) => {
    const isPosition = library === 'mantis_Corner' && name === 'position';
    const member = isPosition ? mesh.position : memberNamed(own.struct, name);
    if (!member) return '';
    const theirs = [`${own.text}.${member.name}`, member.shape] as const;
    const ours = [`value.${name}`, shape] as const;
    const kind = shape.kind === 'matrix' ? 'a matrix' : 'a number or a vector';
    return (
      (isRead ? assign(...ours, ...theirs) : assign(...theirs, ...ours)) ??
      mesh.fail(
        `A default stage expects "${name}" to be ${kind}. ` +
          'Make it one, rename it, or write both objectStage and meshStage.',
        member.offset,
      )
    );
  });
  return copies.join('');
}

/** The payload's `vertices`, if that member is an array of structs. */
function quadsOf({ payload }: MeshInterface): (Place & { length: number }) | undefined {
  const shape = memberNamed(payload, 'vertices')?.shape;
  if (shape?.kind !== 'array' || shape.element.kind !== 'struct') return undefined;
  return { struct: shape.element, text: 'payload.vertices[i]', length: shape.length };
}

/** How many quads the default stages can make from one payload. */
export function quadCapacity(mesh: MeshInterface): number {
  return Math.min(quadsOf(mesh)?.length ?? MAX_QUADS, MAX_QUADS);
}

export function declareDefaultObject(mesh: MeshInterface): string {
  const quads = quadsOf(mesh);
  const vertices = memberNamed(mesh.payload, 'vertices');
  if (vertices && !quads) {
    const message = 'The default object stage expects "vertices" to be an array of structs.';
    mesh.fail(`${message} Make it one, or write an objectStage.`, vertices.offset);
  }
  return `fn mantis_write_object(value: mantis_Object) {
${copyShared(mesh, 'mantis_Object', { struct: mesh.payload, text: 'payload' }, false)}}
fn mantis_write_quad(i: u32, value: mantis_Quad) {
${quads ? copyShared(mesh, 'mantis_Quad', quads, false) : ''}}`;
}

export function declareDefaultMesh(mesh: MeshInterface): string {
  const { payload, vertex, primitive } = mesh;
  const quads = quadsOf(mesh);
  if (!quads || !memberNamed(quads.struct, 'position')) {
    return mesh.fail(
      'The default mesh stage needs "vertices" in MeshPayload: an array of structs that have a ' +
        '"position". Add that, or write a meshStage.',
      (quads?.struct ?? payload).offset,
    );
  }
  const hasCount = ['vertexCount', 'primitiveCount'].some((name) => memberNamed(payload, name));
  const reader = (library: string, own: Place) =>
    `-> ${library} {\nvar value = unset;\n${copyShared(mesh, library, own, true)}return value;\n}`;
  const maker = (library: string, type: string, struct: Struct) =>
    `(value: ${library}) -> ${type} {\nvar made: ${type};
${copyShared(mesh, library, { struct, text: 'made' }, false)}return made;\n}`;
  return `const mantis_HAS_COUNT = ${hasCount};
fn mantis_read_object(unset: mantis_Object) ${reader('mantis_Object', { struct: payload, text: 'payload' })}
fn mantis_read_quad(i: u32, unset: mantis_Quad) ${reader('mantis_Quad', quads)}
fn mantis_make_vertex${maker('mantis_Corner', 'VertexOut', vertex)}
fn mantis_make_primitive${maker('mantis_Face', 'PrimOut', primitive)}`;
}
