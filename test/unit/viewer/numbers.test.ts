import { linearTicks, logTicks } from '../../../src/widget/measures/axes';
import { formatMeasure, formatNumber, formatShare } from '../../../src/widget/measures/numbers';

test.each([
  [0, '0'],
  [0.123456, '0.1235'],
  [-18.5, '-18.5'],
  [1.5259e-5, '1.526e-5'],
  [1e-45, '1e-45'],
  [3e38, '3e38'],
  [NaN, 'NaN'],
  [-Infinity, '-∞'],
])('%d is written %s', (value, text) => {
  expect(formatNumber(value, 4)).toBe(text);
});

test('measures that JSON cannot hold are written too', () => {
  expect(['inf', '-inf', null].map((value) => formatMeasure(value))).toEqual(['∞', '-∞', '–']);
});

test('a share is 0% or 100% only when it is exactly that', () => {
  const shares = [0, 1, 500_000, 999_999, 1_000_000].map((part) => formatShare(part, 1_000_000));
  expect(shares).toEqual(['0%', '<0.01%', '50%', '99.9%', '100%']);
});

test('ticks are round', () => {
  expect(linearTicks(0.5, 255.5)).toEqual([50, 100, 150, 200, 250]);
  expect(logTicks(3e-4, 12)).toEqual([0.001, 0.01, 0.1, 1, 10]);
  expect(logTicks(0.03, 0.7)).toEqual([0.05, 0.1, 0.2, 0.5]);
});

test('any range of errors gets a few ticks, all inside it', () => {
  for (let low = 1e-40; low < 1e30; low *= 37) {
    for (const high of [1.19, 3, 5, 30, 1e4, 1e8].map((ratio) => ratio * low)) {
      const ticks = logTicks(low, high);
      expect(ticks.length).toBeGreaterThan(0);
      expect(ticks.length).toBeLessThan(8);
      expect(ticks.filter((tick) => tick < 0.999 * low || tick > 1.001 * high)).toEqual([]);
    }
  }
});
