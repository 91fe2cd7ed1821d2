import { arrange, neededHeight } from '../../../src/widget/stage/arrangement';
import * as camera from '../../../src/widget/stage/camera';

const { FITTED, boxOf, panned, uvAt, zoomed, zoomOf } = camera;
const WIDE = { room: { width: 400, height: 300 }, shape: { width: 200, height: 100 } };

function seeded(seed: number) {
  return (low: number, high: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return low + ((high - low) * seed) / 2 ** 32;
  };
}

test('a fitted picture touches two edges, in the middle', () => {
  expect(boxOf(FITTED, WIDE)).toEqual({ x: 0, y: 50, width: 400, height: 200 });
  const sliver = { ...WIDE, shape: { width: 1, height: 9000 } };
  expect(boxOf(FITTED, sliver)).toEqual({ x: 200, y: 0, width: 1, height: 300 });
});

test('zooming in keeps the point under the pointer', () => {
  const random = seeded(4);
  const size = (most: number) => ({
    width: Math.round(random(100, most)),
    height: Math.round(random(100, most)),
  });
  for (let trial = 0; trial < 200; trial++) {
    const sizes = { room: size(2000), shape: size(4000) };
    const before = boxOf(FITTED, sizes);
    const uv = [random(0.05, 0.95), random(0.05, 0.95)];
    const point = [before.x + uv[0] * before.width, before.y + uv[1] * before.height] as const;
    const factor = random(1, 8);
    const after = boxOf(zoomed(FITTED, sizes, factor * zoomOf(FITTED, sizes), point), sizes);
    // Each box is rounded to whole pixels, and the first rounding is magnified.
    expect(Math.abs(after.x + uv[0] * after.width - point[0])).toBeLessThan(factor + 1);
    expect(Math.abs(after.y + uv[1] * after.height - point[1])).toBeLessThan(factor + 1);
  }
});

test('the picture cannot be lost, by panning or by zooming', () => {
  const far = boxOf(panned(FITTED, WIDE, [1e6, -1e6]), WIDE);
  expect(uvAt(far, [200, 150])).toEqual([0, 1]);
  expect(boxOf(zoomed(FITTED, WIDE, 1e-9), WIDE).width).toBe(32);
  expect(zoomOf(zoomed(FITTED, WIDE, 1e9), WIDE)).toBe(512);
});

test.each([
  [0.37, 1, 0.5],
  [0.37, -1, 0.25],
  [1, 1, 2],
  [1, -1, 0.5],
  [3.99, 1, 8],
])('from a zoom of %f, a step of %d leads to %f', (zoom, direction, expected) => {
  expect(camera.nextZoom(zoom, direction)).toBe(expected);
});

test('an area holds both of its corners, and stays inside the image', () => {
  const area = camera.areaBetween([1.5, 0.55], [0.25, -3], { width: 8, height: 4 });
  expect(area).toEqual({ x: 2, y: 0, width: 6, height: 3 });
  const box = { x: -25, y: 10, width: 80, height: 40 };
  const inSight = camera.areaInSight(box, { width: 35, height: 30 }, { width: 8, height: 4 });
  expect(inSight).toEqual({ x: 2, y: 0, width: 4, height: 2 });
});

test.each([
  ['square pictures lie in a row', 1000, 1, 'horizontal', 'horizontal'],
  ['wide ones are stacked beside the output', 1000, 16 / 9, 'horizontal', 'vertical'],
  ['in a narrow view they lie above it', 380, 1, 'vertical', 'horizontal'],
])('%s', (_, width, aspect, outer, inner) => {
  expect(arrange({ width, height: 560 }, aspect)).toMatchObject({ outer, inner });
});

test('the height is what the pictures and their captions need, up to a limit', () => {
  expect(neededHeight({ width: 900, height: 560 }, 1, true)).toBeCloseTo(344, -1);
  expect(neededHeight({ width: 900, height: 560 }, 3, false)).toBeCloseTo(344, -1);
  expect(neededHeight({ width: 900, height: 560 }, 0.1, false)).toBe(560);
});

test('the camera that shows what is in sight is the same camera', () => {
  const random = seeded(9);
  for (let trial = 0; trial < 100; trial++) {
    const before = { centre: [random(0, 1), random(0, 1)], span: random(40, 9000) } as const;
    const after = camera.cameraShowing(camera.partInSight(before, WIDE), WIDE);
    expect(boxOf(after, WIDE)).toEqual(boxOf(before, WIDE));
  }
  const leftHalf = camera.cameraShowing({ x: 0, y: 0, width: 0.5, height: 1 }, WIDE);
  expect(boxOf(leftHalf, WIDE)).toEqual({ x: 50, y: 0, width: 600, height: 300 });
});
