import { USER_MODULE, type Plan } from '../../../src/plan/plan';
import type { ShaderProblem } from '../../../src/shader/problem';
import { plan as planShader } from '../planning';

const MIB = 2 ** 20;
const FLAT = 'fn fragmentMesh(in: FragmentIn) -> vec4f { return vec4f(1.0); }';
const MESH_STAGE = 'fn meshStage(lid: u32, tid: u32) {}';
const launching = (groups: string) =>
  `fn objectStage(cell: vec3u) { set_threadgroups_per_grid(${groups}); }`;

const plan = (lines: string, changes = {}) => planShader(`${FLAT}\n${lines}`, changes);
const bufferBytes = ({ buffers }: Plan) => buffers.reduce((sum, { size }) => sum + size, 0);

test.each(['', MESH_STAGE, launching('vec3u(1u, 1u, 1u)'), launching('vec3(1)')])(
  'one group an object takes one draw and little memory: %s',
  (lines) => {
    const planned = plan(lines);
    expect(planned.passes.filter(({ label }) => label === 'fragments')).toHaveLength(1);
    expect(bufferBytes(planned)).toBeLessThan(3 * MIB);
  },
);

test.each([
  ['vec3u(5, 5, 1)', [8, 8], 25],
  ['vec3<u32>(2u)', [8, 8], 8],
  ['vec3u(1u) * cell', [8, 8], 256],
  ['vec3u(1u, 1u + cell.x, 1u)', [4, 4], 1024],
  ['vec3u(9999, 1, 1)', [32, 32], 64],
] as const)('%s on a grid of %j leaves room for %i groups an object', (groups, grid, room) => {
  const { buffers } = plan(launching(groups), { object_grid: grid });
  const [, batches, perBatch, perObject] = buffers.find(({ id }) => id.startsWith('batch'))!.words!;
  expect(perObject).toBe(room);
  expect(batches! * perBatch!).toBeGreaterThanOrEqual(room * grid[0] * grid[1]);
});

test('the largest mesh fits the memory of any device', () => {
  const lines = `const MaxVertexCount = 256; const MaxPrimitiveCount = 512;
    struct VertexOut { position: vec4f, more: array<vec4f, 11> }
    ${MESH_STAGE}${launching('cell')}`;
  expect(bufferBytes(plan(lines, { object_grid: [32, 32] }))).toBeLessThan(48 * MIB);
});

test('grids, scale and time change no pipeline', () => {
  const pipelines = ({ passes, modules }: Plan) =>
    new Set(
      passes.map(({ module, pipeline, bindings }) =>
        JSON.stringify([modules[module], pipeline, bindings.map(({ layout }) => layout)]),
      ),
    );
  const lines = launching('cell');
  const changed = plan(lines, { object_grid: [32, 3], mesh_grid: [1, 2], scale: 3, time: 9 });
  expect(pipelines(changed)).toEqual(pipelines(plan(lines)));
});

test.each([
  ['2 + 3 * 4', 14],
  ['(2 + 3) * 4u', 20],
  ['20 - 5 - 3', 12],
  ['0x40 >> 2', 16],
  ['max(7 / 2, -9) % 2 + u32(Triangles)', 4],
])('a count of %s is %i', (expression, count) => {
  const code = plan(`const MaxVertexCount = ${expression}; ${MESH_STAGE}`).modules[USER_MODULE];
  expect(code).toContain(`const mantis_VERTICES = ${count}u;`);
});

test.each([
  'fn tint(payload: f32) -> f32 { return payload; }',
  'fn tint(x: f32) -> f32 { let payload = x; return payload; }',
])('a local may be named payload: %s', (helper) => {
  const shader = `${helper} ${FLAT.replace('1.0', 'tint(1.0)')}`;
  expect(planShader(shader).modules[USER_MODULE]).toContain(helper);
});

// The error stands at the ^.
test.each([
  ['const ^MaxVertexCount = 257;', 'MaxVertexCount is 257. It must be from 1 to 256.'],
  ['const ^MaxPrimitiveCount = 0;', 'MaxPrimitiveCount is 0. It must be from 1 to 512.'],
  ['const ^MeshTopology = 4;', 'It must be Triangles, Lines or Points.'],
  ['const MeshTopology = ^Quads;', '"Quads" cannot be used in a mesh\'s size'],
  ['const MaxVertexCount = 2^.5;', '"." cannot be used in a mesh\'s size'],
  ['const MaxVertexCount = ^MaxVertexCount;', 'is defined in terms of itself'],
  ['struct PrimOut { next: ^PrimOut }', 'is defined in terms of itself'],
  ['alias ^PrimOut = vec4f;', '"PrimOut" must be a struct'],
  ['struct PrimOut { color: ^float4 }', '"float4" is not a type that can pass'],
  ['struct PrimOut { list: ^array<f32> }', 'needs a length'],
  ['struct PrimOut { a: f32^; b: f32 }', 'Expected ",", found ";".'],
  ['struct PrimOut { ^color: mat2x2f }', 'expects "color" to be a number or a vector'],
  ['struct ^PrimOut { big: array<f32, 999> }', 'the limit is 65536'],
  ['struct ^PrimOut { big: array<f32, 99999> }', 'too large for a mesh'],
  ['struct VertexOut { ^position: vec3f }', 'needs a position in clip space: four floats'],
  ['struct VertexOut { position: vec4f, ^pointSize: vec2f }', 'must be one number'],
  [
    'struct VertexOut { position: vec4f, @interpolate(soft) ^x: f32 }',
    'is not a kind of interpolation',
  ],
  ['struct ^VertexOut { position: vec4f, x: array<f32, 57> }', '57 floats to interpolate'],
  ['struct FragmentIn { v: VertexOut, ^glow: f32 }', 'Nothing fills "glow"'],
  ['struct ^MeshPayload { big: array<f32, 4097> }', '16388 bytes, and the limit is 16384'],
  ['struct ^MeshPayload { size: vec2f }', 'The default mesh stage needs "vertices"'],
  ['struct ^Vertex { uv: vec2f }', 'structs that have a "position"'],
  [`struct MeshPayload { ^vertices: u32 } ${MESH_STAGE}`, 'to be an array of structs'],
  ['var<workgroup> ^payload: u32;', 'redeclare MeshPayload'],
  ['fn meshStage(lid: u32, tid: u32) { ^discard; }', 'works only in fragmentMesh'],
  [
    'fn f() { ^set_index(0u, 0u); } fn objectStage(cell: vec3u) { f(); }',
    'objectStage cannot use set_index, which works only in meshStage.',
  ],
  ['fn fragmentMesh(in: FragmentIn) -> vec4f { return ^payload.uv.xyxy; }', 'Pass values in'],
])('%s', (marked, message) => {
  const line = marked.replace('^', '');
  const shader = line.includes('fragmentMesh') ? `\n${line}` : `${FLAT}\n${line}`;
  expect.assertions(1);
  try {
    planShader(shader);
  } catch (error) {
    expect((error as ShaderProblem).diagnostic).toEqual({
      line: 2,
      column: marked.indexOf('^') + 1,
      message: expect.stringContaining(message),
    });
  }
});
