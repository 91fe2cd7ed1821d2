/** The library code for one mesh shader, and the sizes that its buffers need. */

import {
  MESH_PRELUDE,
  readMeshInterface,
  withoutStageAttributes,
} from '../../shader/mesh/interface';
import { mostGroups, sharedVariables } from '../../shader/mesh/stage-calls';
import { readProgram, type Program } from '../../shader/program';
import { rememberRecent } from '../../shader/recent';
import { MOST } from '../job';
import { declareDefaultMesh, declareDefaultObject, quadCapacity } from './default-stages';
import defaultStages from './default-stages.wgsl';
import raster from './raster.wgsl';
import stages from './stages.wgsl';
import { declareVaryings } from './varyings';
import { declareTransfers, declareZeroing } from './words';

const MAX_SLOT_BYTES = 64 * 1024;
// Software adapters are slow to compile a large payload. If the user's code never refers to the
// payload, it is made just large enough for the largest mesh grid.
const PAYLOAD_NAMES = ['objectStage', 'meshStage', 'MeshPayload', 'MaxVertexCount'];
const SMALL_PAYLOAD = `const MaxVertexCount = ${MOST.mesh_grid ** 2};`;

export interface MeshLibrary {
  /** The program as a compiler should see it. */
  program: Program;
  libraries: readonly string[];
  corners: number;
  payloadBytes: number;
  /** The size of one group's geometry. */
  slotBytes: number;
  mostGroups: number;
}

function build(shader: string): MeshLibrary {
  const program = readProgram(shader);
  const isPayloadSeen = [...program.declarations.values()].some(({ mentions }) =>
    PAYLOAD_NAMES.some((name) => mentions.has(name)),
  );
  const defaults = isPayloadSeen ? defaultStages : defaultStages + SMALL_PAYLOAD;
  const mesh = readMeshInterface(program, defaults);
  const { vertex, primitive, payload, corners } = mesh;
  const hasObjectStage = program.declarations.has('objectStage');
  const hasMeshStage = program.declarations.has('meshStage');
  const quads = quadCapacity(mesh);
  // The default mesh stage reserves the space that it needs, and ignores the shader's own limits.
  const vertices = hasMeshStage ? mesh.maxVertices : 4 * quads;
  const primitives = hasMeshStage ? mesh.maxPrimitives : (corners === 3 ? 2 : 4) * quads;
  const slotWords = 1 + primitives * (corners + primitive.words) + vertices * vertex.words;
  if (4 * slotWords > MAX_SLOT_BYTES) {
    mesh.fail(
      `A group's ${vertices} vertices and ${primitives} primitives take ${4 * slotWords} bytes, and ` +
        `the limit is ${MAX_SLOT_BYTES}. Lower MaxVertexCount or MaxPrimitiveCount, or shrink the structs.`,
      (vertex.words > primitive.words ? vertex : primitive).offset,
    );
  }
  const constants = {
    CORNERS: corners,
    QUADS: quads,
    VERTICES: vertices,
    PRIMITIVES: primitives,
    VERTEX_WORDS: vertex.words,
    PRIMITIVE_WORDS: primitive.words,
    PAYLOAD_WORDS: payload.words,
    SLOT_WORDS: slotWords,
  };
  const declarations = [
    ...Object.entries(constants).map(([name, value]) => `const mantis_${name} = ${value}u;`),
    `fn mantis_run_object(mantis_cell: vec3u) { ${hasObjectStage ? 'objectStage' : 'mantis_default_object'}(mantis_cell); }`,
    `fn mantis_run_mesh(mantis_lane: u32, mantis_group: u32) { ${hasMeshStage ? 'meshStage' : 'mantis_default_mesh'}(mantis_lane, mantis_group); }`,
    hasObjectStage ? '' : declareDefaultObject(mesh),
    hasMeshStage ? '' : declareDefaultMesh(mesh),
    declareTransfers(mesh),
    declareZeroing(
      mesh,
      sharedVariables(program, 'objectStage'),
      sharedVariables(program, 'meshStage'),
    ),
    declareVaryings(mesh),
  ];
  return {
    program: { ...program, wgsl: withoutStageAttributes(program) },
    libraries: [MESH_PRELUDE, stages, raster, defaults, declarations.join('\n')],
    corners,
    payloadBytes: 4 * payload.words,
    slotBytes: 4 * slotWords,
    mostGroups: mostGroups(program),
  };
}

/** Throws a `ShaderProblem` if the shader is wrong. Recent results are cached. */
export const meshLibraryOf = rememberRecent(16, build);
