/** Draws the error histogram. Counts are on a log axis, so that a single pixel shows. */

import type { Histogram } from '../statistics';
import { svg } from '../ui/dom';
import { formatCount, formatNumber } from './numbers';

const SIZE = { width: 400, height: 140 };
const PLOT = { left: 48, right: 388, top: 8, bottom: 104 };
/** In decades: the height of a bar that counts one pixel. */
const FLOOR = 0.35;
const MOST_TICKS = 6;

/** Round numbers between two values. */
export function linearTicks(low: number, high: number): number[] {
  const rough = (high - low) / MOST_TICKS;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Powers of ten between two values; round numbers where that is too few. */
export function logTicks(low: number, high: number): number[] {
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  const stride = Math.ceil((last - first + 1) / MOST_TICKS);
  if (last > first) {
    return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, index) =>
      Number(`1e${first + index * stride}`),
    );
  }
  if (high < 4 * low) return linearTicks(low, high);
  const rounds = [first - 1, first].flatMap((power) =>
    [1, 2, 5].map((n) => Number(`${n}e${power}`)),
  );
  return rounds.filter((value) => value >= low && value <= high);
}

function countLabel(count: number): string {
  return count.toLocaleString('en', { notation: 'compact' });
}

export function drawHistogram({ scale, edges: unitEdges, counts }: Histogram): SVGElement {
  const isLinear = scale === 'linear';
  const edges = unitEdges.map((edge) => (isLinear ? 255 * edge : edge));
  const [first = 0, second = 1, third = Infinity] = edges;
  // The first log bin also holds the long tail of tiny errors; it is drawn as wide as the next.
  const low = isLinear ? first : Math.max(first, second ** 2 / third);
  const high = edges.at(-1) ?? 1;
  const along = isLinear ? (value: number) => value : Math.log;
  const xOf = (value: number) =>
    PLOT.left +
    ((PLOT.right - PLOT.left) * (along(value) - along(low))) / (along(high) - along(low));
  const decades = Math.max(Math.ceil(Math.log10(Math.max(...counts))), 1);
  const yOf = (count: number) =>
    PLOT.bottom - ((PLOT.bottom - PLOT.top) * (Math.log10(count) + FLOOR)) / (decades + FLOOR);
  const text = (x: number, y: number, anchor: string, label: string, transform?: string) =>
    svg('text', { x, y, 'text-anchor': anchor, transform }, label);

  const bars = counts.flatMap((count, index) => {
    const [from = low, to = high] = edges.slice(index);
    if (count === 0) return [];
    const range = isLinear ? index + 1 : `${formatNumber(from, 3)} to ${formatNumber(to, 3)}`;
    const x = xOf(Math.max(from, low));
    const width = xOf(to) - x;
    const shape = { x, y: yOf(count), height: PLOT.bottom - yOf(count) };
    const tip = svg('title', {}, `Error ${range}: ${formatCount(count)} px`);
    return [svg('rect', { ...shape, width: width > 4 ? width - 1 : width }, tip)];
  });
  const rows = logTicks(1, 10 ** decades).flatMap((count) => [
    svg('path', { class: 'mantis-grid', d: `M${PLOT.left} ${yOf(count)}H${PLOT.right}` }),
    text(PLOT.left - 5, yOf(count) + 3.5, 'end', countLabel(count)),
  ]);
  const columns = (isLinear ? linearTicks : logTicks)(low, high).flatMap((value) => [
    svg('path', { d: `M${xOf(value)} ${PLOT.bottom}v4` }),
    text(xOf(value), PLOT.bottom + 15, 'middle', formatNumber(value, 3)),
  ]);
  const title = `Largest channel error${isLinear ? ', in 8-bit steps' : ' (white is 1)'}`;
  return svg(
    'svg',
    {
      class: 'mantis-histogram',
      viewBox: `0 0 ${SIZE.width} ${SIZE.height}`,
      role: 'img',
      'aria-label': `Histogram of errors, from ${formatNumber(low, 3)} to ${formatNumber(high, 3)}`,
    },
    ...rows,
    ...bars,
    svg('path', { d: `M${PLOT.left} ${PLOT.bottom}H${PLOT.right}` }),
    ...columns,
    text((PLOT.left + PLOT.right) / 2, SIZE.height - 5, 'middle', title),
    text(-(PLOT.top + PLOT.bottom) / 2, 10, 'middle', 'Pixels', 'rotate(-90)'),
  );
}
