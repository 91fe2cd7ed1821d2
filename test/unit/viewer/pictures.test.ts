import { shadingOf } from '../../../src/plan/display/shading';
import { SRGB } from '../../../src/plan/color';
import { coalesce } from '../../../src/widget/coalesce';
import { shadePixels } from '../../../src/widget/pictures/software-painter';
import { halfToNumber, readStored } from '../../../src/widget/pictures/stored';

const LINEAR = { ...SRGB, curve: null };

/** Paints one row of pixels into `width` pixels of the screen. */
function paint(samples, channels: number, { width = 0, space = SRGB, ...look } = {}) {
  const dtype = samples instanceof Float32Array ? 'float32' : 'uint8';
  const bytes = new Uint8Array(samples.buffer);
  const image = { width: samples.length / channels, height: 1, channels, dtype, bytes } as const;
  const meaning = { space, reference: space, isPremultiplied: 'isPremultiplied' in look };
  const shading = shadingOf(meaning, { exposure: 0, channels: 'rgba', ...look }, 'srgb');
  const room = { width: width || image.width, height: 1 };
  return [...shadePixels(image, shading, { x: 0, y: 0, ...room }, room)];
}

test('every 8-bit level is shown as itself', () => {
  const levels = Array.from({ length: 256 }, (_, level) => level);
  const expected = levels.flatMap((level) => [level, level, level, 255]);
  expect(paint(Uint8Array.from(levels), 1)).toEqual(expected);
});

test('a reduced pixel weighs what it covers in part', () => {
  // Each of two screen pixels has a third of its light from the white one: 1/3 is 156 in sRGB.
  expect(paint(Uint8Array.of(0, 255, 0), 1, { width: 2 })).toEqual([
    ...[156, 156, 156, 255],
    ...[156, 156, 156, 255],
  ]);
});

test('colour under no alpha does not bleed, unless it is premultiplied light', () => {
  const pair = Uint8Array.of(255, 0, 0, 0, 0, 0, 255, 255);
  expect(paint(pair, 4, { width: 1 })).toEqual([0, 0, 255, 128]);
  const glow = Float32Array.of(1, 0, 0, 0);
  expect(paint(glow, 4, { space: LINEAR, isPremultiplied: true })).toEqual([255, 0, 0, 255]);
});

test('a NaN marks its pixel only while its channel is shown', () => {
  const pixel = Float32Array.of(NaN, 1, 0);
  expect(paint(pixel, 3, { space: LINEAR })).toEqual([255, 0, 255, 255]);
  expect(paint(pixel, 3, { space: LINEAR, channels: 'g' })).toEqual([255, 255, 255, 255]);
});

test.each([
  [0x3c00, 1],
  [0xc100, -2.5],
  [0x0001, 2 ** -24],
  [0x7bff, 65504],
  [0xfc00, -Infinity],
  [0x7e00, NaN],
])('the half with bits %d is %d', (bits, value) => {
  expect(halfToNumber(bits)).toBe(value);
});

test('an area of stored samples is read row by row', () => {
  const bytes = new Uint8Array(Uint16Array.from({ length: 18 }, (_, i) => 1000 * i).buffer);
  const image = { width: 3, height: 3, channels: 2, dtype: 'uint16', bytes } as const;
  expect(readStored(image, { x: 2, y: 1, width: 1, height: 2 })).toEqual({
    values: [10000, 11000, 16000, 17000],
    channels: 'YA',
    peak: 65535,
  });
});

test('requests during a slow run share one more run, even after a failure', async () => {
  const runs: ((error?: Error) => void)[] = [];
  const request = coalesce(
    () =>
      new Promise((resolve, reject) => runs.push((error) => (error ? reject(error) : resolve()))),
  );
  const first = request();
  await Promise.resolve();
  const later = Promise.all([request(), request(), request()]);
  expect(runs).toHaveLength(1);
  runs[0](new Error('Too slow.'));
  await expect(first).rejects.toThrow('Too slow.');
  runs[1]();
  await later;
  expect(runs).toHaveLength(2);
});
