import { PRESETS } from '../../src/presets/catalogue';
import { ShaderProblem } from '../../src/shader/problem';
import { readProgram } from '../../src/shader/program';
import { plan } from './planning';

test.each(PRESETS.map(({ name, source }) => [name, source]))(
  'changed settings need no new pipeline and no new upload: %s',
  (_, source) => {
    const needs = (changes = {}) => {
      const { modules, passes, textures } = plan(source, changes);
      const pipelines = passes.map((pass) => JSON.stringify([modules[pass.module], pass.pipeline]));
      return { pipelines: new Set(pipelines), uploads: textures.filter(({ upload }) => upload) };
    };
    const params = Object.fromEntries(readProgram(source).params.map(({ name }) => [name, 0.3]));
    const grids = { object_grid: [3, 32], mesh_grid: [1, 2] };
    const changes = { scale: 3, linear: false, time: 2, touch: [0, 1], clear_color: [1, 1, 0, 1] };
    expect(needs({ ...changes, ...grids, params })).toEqual(needs());
  },
);

const main = (body: string) => `fn main(frag: Fragment) -> vec4f { ${body} }`;

test.each([
  ['return vec4f(uni . time);', true],
  ['let u = uni; return vec4f(u.time);', true],
  ['let time = uni.scale; return vec4f(time); // uni.time\n', false],
  ['/* /* uni.time */ uni.time */ return vec4f(uni.scale * params.time);', false],
])('%s reads the time: %s', (body, expected) => {
  expect(readProgram(main(body)).readsTime).toBe(expected);
});

test('an overlong shader and a reserved name are refused', () => {
  expect(() => readProgram(' '.repeat(1_000_001))).toThrow('the limit is 1000000');
  expect(() => readProgram(`const mantis_x = 1;${main('')}`)).toThrow('Rename "mantis_x"');
});

test('a mutated preset gives a plan or a placed problem', () => {
  let state = 1;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  for (let round = 0; round < 500; round++) {
    const { source } = PRESETS[below(PRESETS.length)];
    const at = below(source.length);
    const text = source.slice(0, at) + '{}()/*@;<é'[below(10)] + source.slice(at + below(30));
    try {
      expect(plan(text).passes.length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(ShaderProblem);
      expect((error as ShaderProblem).diagnostic.line).toBeLessThanOrEqual(text.split('\n').length);
    }
  }
});
