import { bestOf } from '../../../src/widget/measures/scores';
import { tileJobs } from '../../../src/widget/pictures/gpu-budget';
import { Tiles } from '../../../src/widget/pictures/tiles';
import { ByteBudget, PixelCache } from '../../../src/widget/pixel-cache';
import { columnsFor, gridHeight } from '../../../src/widget/stage/grid';

const image = (id: string, width = 1920, height = 1080) => ({ id, width, height });
const jobOf = (b: object, settings = {}) => ({ a: image('a'), b, settings });

test('caches share a budget, and the pixels used longest ago go first unless pinned', () => {
  const budget = new ByteBudget(100);
  const [one, other] = [new PixelCache<number>(budget), new PixelCache<number>(budget)];
  one.pinned = ['on show'];
  for (const key of ['on show', 'old', 'used']) one.add(key, 1, 30);
  other.add('new', 2, 10);
  one.get('used');
  other.add('large', 3, 40);
  expect(['on show', 'old', 'used'].map((key) => one.get(key))).toEqual([1, undefined, 1]);
  expect(['new', 'large'].map((key) => other.get(key))).toEqual([undefined, 3]);

  one.keepOnly(() => false);
  other.add('fits', 4, 60);
  expect(other.get('large')).toBe(3);
});

test('twelve 1080p tiles fit the GPU budget, and of 4K ones the first four', () => {
  const twelve = (...size: number[]) =>
    Array.from({ length: 12 }, (_, index) => jobOf(image(`b${index}`, ...size)));
  const small = tileJobs(twelve(), 'output');
  expect(small.every(({ hasTexture }) => hasTexture)).toBe(true);
  expect(small[0].spare.bytes).toBe(2 ** 29 - 12 * 1920 * 1080 * 16);
  const large = tileJobs(twelve(3840, 2160), 'b');
  expect(large.map(({ hasTexture }) => Number(hasTexture)).join('')).toBe('111100000000');
});

test('an old diff stays while its settings change, but never beside another A', async () => {
  const tiles = new Tiles();
  const free = jest.fn();
  const want = (a: string, scale: number) => {
    const candidates = ['x', 'y'].map((name) => ({
      name,
      images: { a: image(a), b: image(name) },
    }));
    tiles.want(candidates, 'output', jobOf(image('x')), { scale });
  };
  want('a', 1);
  await tiles.update('x', async () => ({ free }));
  await tiles.update('y', () => Promise.reject(new Error('Too large.')));
  expect([tiles.outdated, tiles.shown.get('y').failure]).toEqual([[], 'Too large.']);

  want('a', 2);
  expect([tiles.outdated, tiles.shown.size]).toEqual([['x', 'y'], 2]);
  await tiles.update('x', async () => ({ free }));
  want('a', 3);
  expect(tiles.outdated).toEqual(['y', 'x']);
  want('next', 3);
  expect(tiles.shown.size).toBe(0);
  expect(free).toHaveBeenCalledTimes(2);
});

test('the best score has no stray NaN, shares its mark with equals, and needs a worse one', () => {
  const score = (stray: number, badness: number | string) => ({
    value: 1,
    badness: [stray, badness],
  });
  const [stray, good, twin, poor] = [score(1, -50), score(0, -30), score(0, -30), score(0, -9)];
  expect(bestOf([stray, poor, good, twin])).toEqual([good, twin]);
  expect(bestOf([good, score(0, '-inf')])[0].badness[1]).toBe('-inf');
  expect(bestOf([good, twin])).toEqual([]);
});

test('a grid takes the columns at which its pictures are largest', () => {
  const room = { width: 1200, height: 560 };
  expect(columnsFor(4, room, 1)).toBe(4);
  expect(columnsFor(4, room, 16 / 9)).toBe(2);
  expect(columnsFor(13, room, 16 / 9)).toBe(5);
  expect(columnsFor(100, { width: 300, height: 560 }, 1)).toBe(2);
  // Four squares of (1200 - 3 * 7) / 4, a caption and the footer.
  expect(gridHeight(4, room, 1)).toBe(295 + 24 + 44);
});
