import { PRESETS } from '../../../src/presets/catalogue';
import { splitDeclarations } from '../../../src/shader/declarations';
import { PRELUDE } from '../../../src/shader/link';
import { namesAt } from '../../../src/widget/editor/names';

/** The names on offer at the ¦. */
const names = (text) => namesAt(text.replace('¦', ''), text.indexOf('¦'));
const labels = (text) => names(text).map(({ label }) => label);

const wgsl = (line) => `// @param gain 1 0 2  how much
// @param tint #f80
struct Hit { point: vec3f, inner: Inner }
struct Inner { depth: f32 }
fn earlier(hidden: f32) -> f32 { let gone = 1.0; return gone; }
fn main(frag: Fragment) -> vec4f {
  var hits: array<Hit, 4>;
  let made = Inner(1.0);
  for (var index = 0; index < f(4); index++) { let inLoop = 1; }
  ${line}
  let notYet = 2.0;
}
const LATER = 3.0;`;

const metal = (line) => `#define STEPS 64
struct Ray { float3 origin; float3 direction; };
float earlier(float hidden) { float gone = 1; return gone; }
fragment half4 main() {
  Ray ray;
  const float2 place = frag.uv;
  ${line}
}`;

test('every public declaration of the prelude is offered, and no other of its names', () => {
  const declared = PRELUDE.flatMap(splitDeclarations).map(({ name }) => name);
  const offered = labels('¦');
  expect(offered).toEqual(expect.arrayContaining(declared.filter((n) => !n.startsWith('mantis_'))));
  expect(offered.filter((name) => /^mantis_|^(uv|texel|resolution)$/.test(name))).toEqual([]);
  expect(names('¦').find(({ label }) => label === 'sampleA').detail).toBe('(uv: vec2f) -> vec4f');
});

test.each([
  [
    wgsl('¦'),
    'earlier frag hits made Hit LATER params smoothstep',
    'hidden gone inLoop index notYet',
  ],
  [wgsl('let open = mix(¦'), 'frag hits earlier', 'gone point payload'],
  [metal('¦'), 'STEPS Ray earlier ray place frag uni', 'hidden gone origin fn vec4f is_nan'],
  ['fn meshStage(lid: u32, tid: u32) { ¦ }', 'lid payload set_vertex MaxVertexCount', 'output'],
  ['let d = a - b;\nabs(¦', 'a b d frag uni sampleA abs', 'main'],
  ['fn main(f: Fragment) -> vec4f { ¦ }', 'f', 'a b frag'],
  ['// @input albedo\na / ¦', 'albedo', 'mantis_input_0'],
  ['void meshStage() { ¦ }', 'lid payload output', 'set_vertex Triangles'],
])('offers what is in scope %#', (text, present, absent) => {
  expect(labels(text)).toEqual(expect.arrayContaining(present.split(' ')));
  expect(labels(text).filter((label) => absent.split(' ').includes(label))).toEqual([]);
});

test.each([
  [wgsl('frag.¦'), 'position uv color'],
  [wgsl('1.0 + params.¦ga'), 'gain tint'],
  [wgsl('hits[1].¦'), 'point inner'],
  [wgsl('hits[i + 1].inner.¦'), 'depth'],
  [wgsl('made.¦'), 'depth'],
  ['a * frag.¦', 'position uv color'],
  [wgsl('unknown.¦'), ''],
  [wgsl('1.¦'), ''],
  [wgsl('// uni.¦'), ''],
  [wgsl('/* ¦ */'), ''],
  ['fn fragmentMesh(in: FragmentIn) -> vec4f { in.v.¦', 'position normal uv'],
  ['struct PrimOut { float glow; }; fragment float4 fragmentMesh() { in.p.¦ }', 'glow'],
  [metal('ray.¦'), 'origin direction'],
  ['[[stitchable]] half4 f(float2 p, SwiftUI::Layer layer) { layer.¦ }', 'sample'],
  [metal('frag.¦'), 'position uv color'],
  [metal('texA.¦'), 'sample read get_width get_height'],
])('offers members after a dot, and nothing in comments %#', (text, expected) => {
  expect(labels(text).join(' ')).toBe(expected);
});

test('the uniforms are on offer wherever a preset reads one', () => {
  const uses = PRESETS.flatMap(({ source }) =>
    [...source.matchAll(/^[^/\n]*\b(?:uni|params)\.(\w+)/dgm)].map((use) => ({ source, use })),
  );
  expect(uses.length).toBeGreaterThan(5);
  for (const { source, use } of uses) {
    expect(namesAt(source, use.indices[1][0]).map(({ label }) => label)).toContain(use[1]);
  }
});
