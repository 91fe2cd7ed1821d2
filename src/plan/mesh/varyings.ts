/** Writes the WGSL that takes a VertexOut and a PrimOut through the rasteriser to a FragmentIn. */

import type { MeshInterface } from '../../shader/mesh/interface';
import { memberNamed, type Member, type Shape, type Struct } from '../../shader/mesh/shapes';
import { assign } from './assign';

/** WebGPU promises 16 vectors; the position and the primitive's record take two. */
const MAX_VECTORS = 14;
const MODES = ['perspective', 'linear'];

interface Float {
  place: string;
  mode: string;
}

function floatsOfMember({ name, shape, attributes }: Member, place: string, mode: string): Float[] {
  return floatsOf(shape, `${place}.${name}`, attributes.get('interpolate') ?? mode);
}

function floatsOf(shape: Shape, place: string, mode: string): Float[] {
  if (shape.kind === 'scalar') return shape.scalar === 'f32' ? [{ place, mode }] : [];
  if (shape.kind === 'struct') return shape.members.flatMap((m) => floatsOfMember(m, place, mode));
  const parts = Array.from({ length: shape.length }, (_, i) => `${place}[${i}]`);
  return parts.flatMap((part) => floatsOf(shape.element, part, mode));
}

/** The interpolated floats, packed into vectors of up to four that have the same mode. */
function packVectors({ vertex, position, fail }: MeshInterface): Float[][] {
  const floats = vertex.members.flatMap((member) => {
    const own = member === position ? [] : floatsOfMember(member, 'vertex', 'perspective');
    const odd = own.find(({ mode }) => mode !== 'flat' && !MODES.includes(mode));
    if (!odd) return own;
    return fail(
      `"${odd.mode}" is not a kind of interpolation. Use perspective, linear or flat.`,
      member.offset,
    );
  });
  const vectors = MODES.flatMap((wanted) => {
    const alike = floats.filter(({ mode }) => mode === wanted);
    return alike.flatMap((_, i) => (i % 4 === 0 ? [alike.slice(i, i + 4)] : []));
  });
  if (vectors.length <= MAX_VECTORS) return vectors;
  return fail(
    `VertexOut has ${vectors.flat().length} floats to interpolate, and there is room for ` +
      `${4 * MAX_VECTORS}. Make some flat, or move them to PrimOut.`,
    vertex.offset,
  );
}

/**
 * Fills each member with the whole VertexOut or PrimOut if it has that type, or else with their
 * member of the same name.
 */
function fillFragment(mesh: MeshInterface, { members }: Struct, place: string): string {
  const sources = [
    { struct: mesh.vertex, from: 'vertex' },
    { struct: mesh.primitive, from: 'primitive' },
  ];
  const fill = (member: Member): string => {
    const { name, shape, offset } = member;
    const to = `${place}.${name}`;
    const wholes = sources.filter(({ struct }) => struct === shape);
    const whole = wholes.at(name === 'p' ? -1 : 0);
    if (whole) return `${to} = ${whole.from};\n`;
    for (const { struct, from } of sources) {
      const twin = memberNamed(struct, name);
      const copy = twin && assign(to, shape, `${from}.${name}`, twin.shape);
      if (copy) return copy;
    }
    if (shape.kind === 'struct') return fillFragment(mesh, shape, to);
    return mesh.fail(
      `Nothing fills "${name}" in FragmentIn. Add a member of that name and type to VertexOut or PrimOut.`,
      offset,
    );
  };
  return members.map(fill).join('');
}

export function declareVaryings(mesh: MeshInterface): string {
  const vectors = packVectors(mesh);
  const members = vectors.map(
    ([first], i) => `@location(${i + 1}) @interpolate(${first?.mode}) v${i}: vec4f,\n`,
  );
  const pairs = [
    [`vertex.${mesh.position.name}`, 'varyings.position'],
    ...vectors.flatMap((vector, i) =>
      vector.map(({ place }, k) => [place, `varyings.v${i}[${k}]`]),
    ),
  ];
  return `struct mantis_Varyings {
@builtin(position) position: vec4f,
@location(0) @interpolate(flat) record: u32,
${members.join('')}}
fn mantis_position_of(vertex: VertexOut) -> vec4f { return vertex.${mesh.position.name}; }
fn mantis_point_size_of(vertex: VertexOut) -> f32 { return ${mesh.pointSize ? 'f32(vertex.pointSize)' : '1.0'}; }
fn mantis_to_varyings(vertex: VertexOut, record: u32) -> mantis_Varyings {
var varyings: mantis_Varyings;
varyings.record = record;
${pairs.map(([own, varying]) => `${varying} = ${own};\n`).join('')}return varyings;
}
fn mantis_from_varyings(first: VertexOut, varyings: mantis_Varyings) -> VertexOut {
var vertex = first;
${pairs.map(([own, varying]) => `${own} = ${varying};\n`).join('')}return vertex;
}
fn mantis_fragment_in(vertex: VertexOut, primitive: PrimOut) -> FragmentIn {
var filled: FragmentIn;
${fillFragment(mesh, mesh.fragment, 'filled')}return filled;
}`;
}
