import { isMetal } from '../../../src/shader/metal';

test.each([
  'fragment half4 main() { return 1; }',
  'fragment half4 mai',
  '#include <metal_std',
  'float4 a = texA.sample(sam, frag.uv',
  'void objectStage() {',
  '[[ stitchable ]] hal',
  '// fn main(frag: Fragment) -> vec4f\nfragment float4 main() { return c ? a : b; }',
  '#define vec3f float3\nfloat fn(float let) { vec3f var = p->x; }',
  '\ufefffragment\u00a0half4\u00a0main()',
])('%j is Metal', (source) => expect(isMetal(source)).toBe(true));

test.each([
  '',
  'fn mai',
  'fn main(frag: Fragment) -> vec4f { return vec4f(1); }',
  '/* fragment half4 main() { float x; } */ const k = 2;',
  'alias float3 = vec3f;\nfn shade(p: float3) -> float3 { return p; }',
  '@fragment fn other() {}',
  'fn main(frag: Fragment) -> vec4f { float x = 1; float3 y = x; }',
])('%j is WGSL', (source) => expect(isMetal(source)).toBe(false));
