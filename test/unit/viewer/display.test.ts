import { SRGB } from '../../../src/plan/color';
import { automaticDisplay, rangeLegend, shownRange } from '../../../src/plan/display/ranges';
import { PRESETS } from '../../../src/presets/catalogue';
import { outputKind } from '../../../src/shader/output-kind';
import { countValues } from '../../../src/widget/measures/value-counts';

const LINEAR = { ...SRGB, curve: null };
const image = (facts) => ({
  dtype: 'float32',
  channels: 3,
  space: LINEAR,
  layer: null,
  name: null,
  ...facts,
});

test.each([
  [{}, [-1, 50], 'color'],
  [{ layer: 'rgba' }, [-1, 1], 'color'],
  [{ layer: 'Y', channels: 1 }, [0, 50], 'color'],
  [{ layer: 'ViewLayer.Combined' }, [-0.1, 50], 'color'],
  [{ layer: 'albedo', name: 'depth.exr' }, [0, 1], 'color'],
  [{ layer: 'AO', channels: 1 }, [0, 1], 'color'],
  [{ name: 'depth-of-field.exr' }, [0, 9], 'color'],
  [{ name: 'normal.png', dtype: 'uint8' }, [0, 255], 'color'],
  [{ name: 'normal.exr' }, [0, 1], 'color'],
  [{ layer: 'depth', channels: 1 }, [0.2, 0.3], 'normalized'],
  [{ layer: 'Z', channels: 1 }, [2, 9], 'normalized'],
  [{ layer: 'ViewLayer.Denoising Depth' }, [2, 9], 'normalized'],
  [{ layer: 'worldPosition' }, [-9, 9], 'normalized'],
  [{ layer: 'bounces', channels: 1 }, [0, 12], 'normalized'],
  [{ name: '0001_depth.png', dtype: 'uint16', channels: 1 }, [500, 4000], 'normalized'],
  [{ layer: 'N' }, [0, 1], 'signed'],
  [{ layer: 'shadingNormal' }, [-1, 1], 'signed'],
  [{ layer: 'ViewLayer.Vector' }, [-30, 2], 'signed'],
  [{ layer: 'gradient' }, [-3, 4], 'signed'],
  [{ name: 'normal.exr' }, [-1, 1], 'signed'],
])('auto shows %j with values %j as %s', (facts, values, expected) => {
  expect(automaticDisplay(image(facts), values)).toBe(expected);
});

test.each([
  ['normalized', [2, 6], 1, [2, 4]],
  ['normalized', [5, 5], 0, [0, 5]],
  ['normalized', null, 0, [0, 1]],
  ['signed', [-1, 8], 2, [-2, 2]],
  ['false-color', [0, 1.5], 0, [0, 1.5]],
  ['false-color', [0, 64], 1, [2 ** -9, 32]],
])('%s over %j at exposure %d has the legend %j', (display, values, exposure, ends) => {
  const { min, max } = rangeLegend(shownRange(display, image({}), values), exposure);
  expect([min, max]).toEqual(ends);
});

test("a shader's text tells what its output stands for", () => {
  const kinds = Object.fromEntries(PRESETS.map(({ name, source }) => [name, outputKind(source)]));
  expect(kinds).toMatchObject({
    'rgb-diff': 'difference',
    'relative-error': 'difference',
    flip: 'mapped',
    'pass-through': 'images',
    'side-by-side': 'images',
    'transition-wind': 'images',
    water: 'images',
    'mesh-diff': 'other',
  });
  expect(outputKind('abs(a - b) * 4')).toBe('difference');
  expect(outputKind('a.bgr * a.b')).toBe('images');
  expect(outputKind('fn broken( {')).toBe('other');
});

describe("the images' own values", () => {
  const counted = (samples, facts = {}) =>
    image({
      width: samples.length,
      height: 1,
      channels: 1,
      bytes: new Uint8Array(samples.buffer),
      ...facts,
    });

  test('whole numbers get a bin each, and a region limits them', () => {
    const a = counted(Uint8Array.of(3, 3, 5, 200), { dtype: 'uint8', space: SRGB });
    const b = counted(Uint16Array.of(4 * 257, 5 * 257, 5 * 257, 0), { dtype: 'uint16' });
    const { edges, counts } = countValues([a, b], { x: 0, y: 0, width: 3, height: 1 }, true);
    expect(edges).toEqual([2.5, 3.5, 4.5, 5.5]);
    expect(counts).toEqual([[[2, 0, 1]], [[0, 1, 2]]]);
  });

  test('HDR light is counted by stops, with zero in the first bin and no NaN', () => {
    const a = counted(Float32Array.of(0, 1.1, 256, NaN, Infinity));
    const { isLog, edges, counts } = countValues([a], null, true);
    expect([isLog, edges[0], edges.at(-1)]).toEqual([true, 2 ** -8, 256]);
    expect(counts[0][0].flatMap((count, bin) => (count ? [bin] : []))).toEqual([0, 32, 63]);
    expect(countValues([a], null, false).isLog).toBe(false);
    expect(countValues([counted(Float32Array.of(NaN))], null, true)).toBeNull();
  });
});
