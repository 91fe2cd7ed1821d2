/** Writes the WGSL that moves a shader's structs through buffers of words, a scalar at a time. */

import type { Declaration } from '../../shader/declarations';
import type { MeshInterface } from '../../shader/mesh/interface';
import type { Shape } from '../../shader/mesh/shapes';

/** Writes the statement for the scalar `place`, whose word in the buffer has the index `at`. */
type Move = (place: string, shape: Extract<Shape, { kind: 'scalar' }>, at: string) => string;

const write = (place: string, value: string, isAtomic = false) =>
  isAtomic ? `atomicStore(&${place}, ${value});` : `${place} = ${value};`;

const zero: Move = (place, { scalar, isAtomic }) => write(place, `${scalar}()`, isAtomic);

const storeIn =
  (buffer: string): Move =>
  (place, { scalar, isAtomic }, at) =>
    `${buffer}[${at}] = ${scalar === 'bool' ? 'u32' : 'bitcast<u32>'}(${isAtomic ? `atomicLoad(&${place})` : place});`;

const loadFrom =
  (buffer: string): Move =>
  (place, { scalar, isAtomic }, at) =>
    write(
      place,
      `${scalar === 'bool' ? 'bool' : `bitcast<${scalar}>`}(${buffer}[${at}])`,
      isAtomic,
    );

/** With `isShared`, a group's threads divide the work: each takes its part of an array. */
function moveAll(whole: Shape, name: string, move: Move, isShared = false): string {
  const visit = (shape: Shape, place: string, base: string, at: number, depth: number): string => {
    const isDivided = isShared && depth === 0;
    if (shape.kind === 'scalar') {
      const statement = move(place, shape, `${base} + ${at}u`);
      return isDivided ? `if mantis_lane == 0u { ${statement} }\n` : `${statement}\n`;
    }
    if (shape.kind === 'struct') {
      let next = at;
      const members = shape.members.map((member) => {
        next += member.shape.words;
        return visit(
          member.shape,
          `${place}.${member.name}`,
          base,
          next - member.shape.words,
          depth,
        );
      });
      return members.join('');
    }
    const { element, length } = shape;
    if (shape.kind !== 'array') {
      const part = (_: unknown, i: number) =>
        visit(element, `${place}[${i}]`, base, at + i * element.words, depth);
      return Array.from({ length }, part).join('');
    }
    const i = `mantis_i${depth}`;
    const [first, step] = isDivided ? ['mantis_lane', 'mantis_lanes'] : ['0u', '1u'];
    const body = visit(
      element,
      `${place}[${i}]`,
      `${base} + ${i} * ${element.words}u`,
      at,
      depth + 1,
    );
    return `for (var ${i} = ${first}; ${i} < ${length}u; ${i} += ${step}) {\n${body}}\n`;
  };
  return visit(whole, name, 'at', 0, 0);
}

function declareRecord(role: string, type: string, shape: Shape): string {
  return `fn mantis_store_${role}(at: u32, given: ${type}) {
var value = given;
${moveAll(shape, 'value', storeIn('mantis_geometry'))}}
fn mantis_load_${role}(at: u32) -> ${type} {
var value: ${type};
${moveAll(shape, 'value', loadFrom('mantis_drawn_geometry'))}return value;
}`;
}

export function declareTransfers({ vertex, primitive, payload }: MeshInterface): string {
  return `${declareRecord('vertex', 'VertexOut', vertex)}
${declareRecord('primitive', 'PrimOut', primitive)}
fn mantis_store_payload(at: u32) {
${moveAll(payload, 'payload', storeIn('mantis_payloads'))}}
fn mantis_load_payload(at: u32, mantis_lane: u32) {
${moveAll(payload, 'payload', loadFrom('mantis_payloads'), true)}}`;
}

/** WGSL says that workgroup memory starts as zeros, but wgpu's C interface does not clear it. */
export function declareZeroing(
  { payload, shapes }: MeshInterface,
  ofObject: readonly Declaration[],
  ofGroup: readonly Declaration[],
): string {
  const zeroAll = (variables: readonly Declaration[], isShared: boolean) =>
    variables
      .map((found) => moveAll(shapes.ofVariable(found), found.name, zero, isShared))
      .join('');
  return `fn mantis_zero_object() {
${moveAll(payload, 'payload', zero)}${zeroAll(ofObject, false)}}
fn mantis_zero_group(mantis_lane: u32) {
${zeroAll(ofGroup, true)}}`;
}
