import { SRGB } from '../../src/plan/color';
import type { Job } from '../../src/plan/job';
import type { Plan } from '../../src/plan/plan';
import { planJob } from '../../src/plan/planner';

const LIMITS = { maxTextureDimension2D: 8192, maxStorageBufferBindingSize: 2 ** 27 };
const LINEAR = { ...SRGB, curve: null };
const [a, b] = ['a', 'b'].map((id) => ({
  id,
  width: 3840,
  height: 2160,
  channels: 3,
  dtype: 'float32',
  space: LINEAR,
}));
const SETTINGS = { params: {}, scale: 1, linear: true, time: 0, touch: [0, 0], size: null };
const MESH_SETTINGS = { clear_color: [0, 0, 0, 0], object_grid: [1, 1], mesh_grid: [1, 1] };

function picture(value: string, before = '', changes = {}): Plan {
  const shader = `${before}\nfn main(frag: Fragment) -> vec4f { return vec4f(${value}); }`;
  const settings = { ...SETTINGS, ...MESH_SETTINGS, shader, ...changes };
  return planJob({ kind: 'picture', a, b, settings, dtype: null } as unknown as Job, LIMITS);
}

const map = (metric: string) =>
  planJob({ kind: 'map', a, b, metric, ppd: null } as unknown as Job, LIMITS);

/** The modules that an executor runs for `plan`, having just run `earlier`. */
function rerun(earlier: Plan, plan: Plan): string[] {
  const filled = new Set(earlier.passes.map(({ fills }) => fills));
  const passes = plan.passes.filter(({ fills }) => !fills || !filled.has(fills));
  return [...new Set(passes.map(({ module }) => module))];
}

test('a shader gets the passes of the maps that it calls, and no others', () => {
  const plain = picture('1.0');
  expect(rerun(plain, picture('ssimIndex(frag.uv)'))).toEqual(['ssim', 'shader']);
  expect(rerun(plain, picture('1.0', '// flipError(uv)'))).toEqual(['shader']);
  const own = picture('flipError()', 'fn flipError() -> f32 { return 1.0; }');
  expect(rerun(plain, own)).toEqual(['shader']);
});

test('the images are decoded once for a shader and its maps', () => {
  const labels = picture('ssimIndex(frag.uv) + flipError(frag.uv)').passes.map((p) => p.label);
  expect(labels.filter((label) => label.startsWith('decode'))).toHaveLength(2);
});

test('a changed scale keeps the map, and a changed ppd does not', () => {
  const flip = (changes = {}) => picture('flipError(frag.uv)', '// @param ppd 67', changes);
  expect(rerun(flip(), flip({ scale: 3 }))).toEqual(['shader']);
  expect(rerun(flip(), flip({ params: { ppd: 60 } }))).toEqual(['exposures', 'hdr-flip', 'shader']);
});

test('a repeated measurement is computed again', () => {
  expect(rerun(map('ssim'), map('ssim'))).toEqual(['ssim']);
  expect(rerun(map('flip'), map('flip'))).toEqual(['exposures', 'hdr-flip']);
});

test.each(['ssim', 'flip'])('%s needs 36 bytes a pixel beyond the uploaded images', (metric) => {
  const { textures, buffers } = map(metric);
  const drawn = textures.filter(({ upload }) => !upload);
  expect(drawn.reduce((sum, { bytesPerRow }) => sum + bytesPerRow, 0)).toBe(36 * 3840);
  expect(Math.max(...buffers.map(({ size }) => size))).toBeLessThan(10_000);
});
