import { SRGB } from '../../../src/plan/color';
import { videoFormat } from '../../../src/plan/display/video';
import { videoFrame } from '../../../src/widget/time/video-frames';

const HALF = {
  0: 0,
  0.25: 0x3400,
  0.5: 0x3800,
  1: 0x3c00,
  2: 0x4000,
  NaN: 0x7e00,
  Infinity: 0x7c00,
};
const LINEAR = { ...SRGB, curve: null };
const P3_TO_SRGB = [1.22494, -0.22494, 0, -0.042057, 1.042057, 0, -0.019638, -0.078636, 1.098274];

const colors = (frame) => [...frame].filter((_, index) => index % 4 !== 3);

function shown(a, rgba) {
  const bytes = new Uint8Array(Uint16Array.from(rgba, (value) => HALF[value]).buffer);
  return colors(videoFrame(videoFormat({ a, b: null }, { size: [1, 1] }), bytes)).slice(0, 3);
}

test('an odd size is padded by repeating the edge', () => {
  const format = videoFormat({ a: null, b: null }, { size: [3, 1] });
  const frame = videoFrame(format, Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 255, 200, 100, 50, 51));
  const row = [1, 2, 3, 4, 5, 6, 40, 20, 10, 40, 20, 10];
  expect(format).toMatchObject({ width: 4, height: 2, dtype: 'uint8' });
  expect(colors(frame)).toEqual([...row, ...row]);
});

test.each([
  ['linear light', { space: LINEAR }, [0.25, 0.5, 2, 1], [137, 188, 255]],
  ['non-finite values', { space: LINEAR }, [NaN, Infinity, 0.5, 1], [0, 255, 188]],
  ['straight alpha', { space: LINEAR }, [1, 0.5, 0, 0.25], [64, 47, 0]],
  ['premultiplied glow', { space: LINEAR, alpha: 'premultiplied' }, [1, 0.5, 0, 0], [255, 188, 0]],
  ['Display P3', { space: { ...SRGB, to_srgb: P3_TO_SRGB } }, [0.5, 0.25, 0.25, 1], [137, 59, 62]],
])('%s becomes sRGB over black', (_, a, rgba, expected) => {
  expect(shown(a, rgba)).toEqual(expected);
});
