import { SRGB } from '../../src/plan/color';
import type { Job } from '../../src/plan/job';
import { slicesOf } from '../../src/plan/maps/slices';
import { planJob } from '../../src/plan/planner';
import { plan } from './planning';

const UHD = { width: 3840, height: 2160 };

test.each([
  [UHD, 10, true],
  [UHD, 70, false],
  [{ width: 16384, height: 129 }, 70, true],
  [{ width: 1, height: 16384 }, 70, true],
  [{ width: 700, height: 300 }, 10, true],
])('slices take each pixel and lap of %j once, lap 0 first', (size, radius, hasLaps) => {
  const laps = hasLaps ? 19 : 1;
  const taken = new Map<string, number[]>();
  for (const { words, workgroups } of slicesOf(size, radius, hasLaps)) {
    const [left, top, firstLap, lapStep] = words;
    const pixels = workgroups[0] * 64 * workgroups[1] * 128;
    expect(pixels * (2 * radius + 1)).toBeLessThan(50e6);
    for (let group = 0; group < workgroups[0] * workgroups[1]; group++) {
      const [x, y] = [group % workgroups[0], Math.floor(group / workgroups[0])];
      const key = `${left + 64 * x} ${top + 128 * y}`;
      for (let lap = firstLap; lap < laps; lap += lapStep) {
        taken.set(key, [...(taken.get(key) ?? []), lap]);
      }
    }
  }
  expect(taken.size).toBe(Math.ceil(size.width / 64) * Math.ceil(size.height / 128));
  for (const done of taken.values()) {
    expect([done[0], done.length, new Set(done).size]).toEqual([0, laps, laps]);
  }
});

test('a shader is drawn in bands only if it reaches a loop', () => {
  const bands = (value: string) => {
    const shader = `fn slow() -> f32 { loop { return 1.0; } }
      fn main(frag: Fragment) -> vec4f { return vec4f(${value}); }`;
    return plan(shader, { size: [3840, 2160] }).passes.filter((pass) => pass.startsSubmit).length;
  };
  expect([bands('1.0'), bands('slow()')]).toEqual([0, Math.ceil(2160 / 64)]);
});

/** The size and alignment of a type, by the rules of the WGSL specification. */
function layoutOf(type: string, code: string): [size: number, alignment: number] {
  const roundUp = (size: number, to: number) => Math.ceil(size / to) * to;
  if (/^[fiu]32$/.test(type)) return [4, 4];
  const lanes = Number(/^vec(\d)[fiu]$/.exec(type)?.[1]);
  if (lanes) return [4 * lanes, lanes === 2 ? 8 : 16];
  const element = /^array<(\w+), 2 \* RADIUS \+ 1>$/.exec(type)?.[1];
  if (element) {
    const [size, alignment] = layoutOf(element, code);
    const radius = Number(/const RADIUS = (\d+)/.exec(code)?.[1]);
    return [roundUp(size, alignment) * (2 * radius + 1), alignment];
  }
  const members = new RegExp(`struct ${type} {([^}]*)}`).exec(code)?.[1]?.match(/(?<=: )\w+/g);
  if (!members) throw new Error(`The size of ${type} is not known.`);
  const layouts = members.map((member) => layoutOf(member, code));
  const widest = Math.max(...layouts.map(([, alignment]) => alignment));
  const end = layouts.reduce((at, [size, alignment]) => roundUp(at, alignment) + size, 0);
  return [roundUp(end, widest), widest];
}

test("FLIP's widest window fits the 8192 bytes that Safari allows", () => {
  const space = { ...SRGB, curve: null };
  const a = { id: 'a', width: 8, height: 8, channels: 3, dtype: 'float32', space };
  const job = { kind: 'map', a, b: a, metric: 'flip', ppd: 500 } as unknown as Job;
  const limits = { maxTextureDimension2D: 8192, maxStorageBufferBindingSize: 2 ** 27 };
  const code = planJob(job, limits).modules['hdr-flip'] ?? '';
  const types = code.match(/(?<=var<private> \w+: )[^;]+/g) ?? [];
  const bytes = types.reduce((sum, type) => sum + layoutOf(type, code)[0], 0);
  expect(bytes).toBeGreaterThan(7000);
  expect(bytes).toBeLessThanOrEqual(8192);
});
