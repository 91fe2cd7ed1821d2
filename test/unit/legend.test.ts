import { presetNamed } from '../../src/presets/catalogue';
import { legendOf } from '../../src/shader/legend';

test.each([
  ['flip', 'FLIP error', [0, 0.25], ['#000004', '#fcfdbf']],
  ['ssim', 'SSIM', [0.75, 1], ['#fde725', '#440154']],
  ['signed-diff', 'B − A', [-0.25, 0.25], ['#bfe3ff', '#ffd9a3']],
])('at a scale of 4, the legend of %s covers a quarter of its range', (name, label, ends, hues) => {
  const legend = legendOf(presetNamed(name)?.source ?? '', 4);
  expect(legend).toMatchObject({ label, min: ends[0], max: ends[1] });
  expect([legend?.colors[0], legend?.colors.at(-1)]).toEqual(hues);
});

test('a legend is read whatever ends its line', () => {
  expect(legendOf('\r\n  //@legend magma 2 4 depth in m \r\nfn', 1)?.label).toBe('depth in m');
});

test.each([
  ['fn main() {}', 1],
  ['// @legend jet 0 1 error', 1],
  ['// @legend magma zero one', 1],
  ['// @legend magma 1 1 error', 1],
  ['// @legend magma 0 1 error', 0],
])('%s at a scale of %d has no legend', (shader, scale) => {
  expect(legendOf(shader, scale)).toBeNull();
});
