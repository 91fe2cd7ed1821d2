import { SRGB } from '../../../src/plan/color';
import type { PictureJob } from '../../../src/plan/job';
import { plainDifference } from '../../../src/widget/hosts/page/plain-difference';

type Input = NonNullable<Parameters<typeof plainDifference>[1]>;

const toLight = (x: number) => (x < 0.04045 ? x / 12.92 : ((x + 0.055) / 1.055) ** 2.4);
const toStored = (y: number) => (y < 0.0031308 ? y * 12.92 : 1.055 * y ** (1 / 2.4) - 0.055);

function difference(a: object, b: object, scale: number) {
  const job = { a, b, dtype: null, settings: { scale, linear: true, size: null } };
  return plainDifference(job as PictureJob, a as Input, b as Input).bytes;
}

test.each([1, 3.3, 40])('every pair of 8-bit values is rounded right at a scale of %d', (scale) => {
  const grey = (level: (at: number) => number) => {
    const bytes = Uint8Array.from({ length: 65536 }, (_, at) => level(at));
    return { width: 256, height: 256, channels: 1, dtype: 'uint8', space: SRGB, bytes };
  };
  const [a, b] = [grey((at) => at >> 8), grey((at) => at & 255)];
  const output = difference(a, b, scale);
  const errors = Array.from(a.bytes, (one, at) => {
    const light = Math.abs(toLight(one / 255) - toLight(b.bytes[at]! / 255)) * scale;
    return Math.abs(output[4 * at + 2]! - 255 * toStored(Math.min(light, 1)));
  });
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(0.51);
});

test('half floats are written by their bits', () => {
  const row = (...bits: number[]) => {
    const bytes = new Uint8Array(Uint16Array.from(bits).buffer);
    return { width: 2, height: 1, channels: 3, dtype: 'float16', space: SRGB, bytes };
  };
  const bits = [0, 0x0003, 0x3555, 0x7bff, 0x7c00, 0x7e00];
  const output = new Uint16Array(difference(row(...bits), row(0, 0, 0, 0, 0, 0), 1).buffer);
  expect([...output]).toEqual([...bits.slice(0, 3), 0x3c00, ...bits.slice(3), 0x3c00]);
});

test("floats keep NaN and infinity, and B takes A's alpha convention", () => {
  const pixel = (alpha: string, ...values: number[]) => {
    const bytes = new Uint8Array(Float32Array.from(values).buffer);
    const space = { ...SRGB, curve: null };
    return { width: 1, height: 1, channels: 4, dtype: 'float32', space, alpha, bytes };
  };
  const [a, b] = [pixel('premultiplied', NaN, 0, 1, 1), pixel('straight', 0, Infinity, 8, 0.5)];
  expect([...new Float32Array(difference(a, b, 2).buffer)]).toEqual([NaN, Infinity, 6, 1]);
});
