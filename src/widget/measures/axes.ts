/** The axes of a histogram. Counts are on a log axis, so that even a single pixel is visible. */

import { digitsToTellApart } from '../../plan/display/ranges';
import { svg } from '../ui/dom';
import { formatNumber } from './numbers';

const SIZE = { width: 400, height: 140 };
const PLOT = { left: 48, right: 388, top: 8, bottom: 104 };
/** The height of a bar that counts one pixel, in decades. */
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

/** The powers of ten between two values, or round numbers if there are too few of those. */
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

const text = (x: number, y: number, anchor: string, label: string, transform?: string) =>
  svg('text', { x, y, 'text-anchor': anchor, transform }, label);

export interface Axes {
  xOf(value: number): number;
  /** A count of 0 is on the base line. */
  yOf(count: number): number;
  /** `subject` is what was counted, and `title` is written under the axis. */
  draw(subject: string, title: string, marks: readonly SVGElement[]): SVGElement;
}

export function axesOf(low: number, high: number, isLog: boolean, mostCount: number): Axes {
  const along = isLog ? Math.log : (value: number) => value;
  const xOf = (value: number) =>
    PLOT.left +
    ((PLOT.right - PLOT.left) * (along(value) - along(low))) / (along(high) - along(low));
  const decades = Math.max(Math.ceil(Math.log10(mostCount)), 1);
  const heightOf = (count: number) => (count ? (Math.log10(count) + FLOOR) / (decades + FLOOR) : 0);
  const yOf = (count: number) => PLOT.bottom - (PLOT.bottom - PLOT.top) * heightOf(count);
  const digits = digitsToTellApart(low, high, 3);

  function draw(subject: string, title: string, marks: readonly SVGElement[]): SVGElement {
    const rows = logTicks(1, 10 ** decades).flatMap((count) => [
      svg('path', { class: 'mantis-grid', d: `M${PLOT.left} ${yOf(count)}H${PLOT.right}` }),
      text(PLOT.left - 5, yOf(count) + 3.5, 'end', countLabel(count)),
    ]);
    const columns = (isLog ? logTicks : linearTicks)(low, high).flatMap((value) => [
      svg('path', { d: `M${xOf(value)} ${PLOT.bottom}v4` }),
      text(xOf(value), PLOT.bottom + 15, 'middle', formatNumber(value, digits)),
    ]);
    const [from, to] = [low, high].map((end) => formatNumber(end, digits));
    return svg(
      'svg',
      {
        class: 'mantis-histogram',
        viewBox: `0 0 ${SIZE.width} ${SIZE.height}`,
        role: 'img',
        'aria-label': `Histogram of ${subject}, from ${from} to ${to}`,
      },
      ...rows,
      ...marks,
      svg('path', { d: `M${PLOT.left} ${PLOT.bottom}H${PLOT.right}` }),
      ...columns,
      text((PLOT.left + PLOT.right) / 2, SIZE.height - 5, 'middle', title),
      text(-(PLOT.top + PLOT.bottom) / 2, 10, 'middle', 'Pixels', 'rotate(-90)'),
    );
  }
  return { xOf, yOf, draw };
}
