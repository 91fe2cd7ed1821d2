/** The plot behind the scrubber: a line for each candidate, from zero at the bottom. */

import type { FrameError } from '../frame-host';
import { setChildren, svg } from '../ui/dom';
import type { FrameErrors } from './errors';

const WIDTH = 1000;
const HEIGHT = 100;
const COLORS = 8;

export const colorOf = (line: number) => `var(--mantis-line-${line % COLORS})`;

interface Column {
  largest: number | null;
  /** Whether a frame here is missing, cannot be read, or has NaN or infinity in only one image. */
  isFaulty: boolean;
}

/** If several frames share a column, it shows the worst of them, so that no spike is lost. */
export function columnsOf(errors: Iterable<[number, FrameError]>, count: number) {
  const columns = new Map<number, Column>();
  for (const [frame, error] of errors) {
    const x = Math.round((WIDTH * frame) / Math.max(1, count - 1));
    const column = columns.get(x) ?? { largest: null, isFaulty: false };
    if (typeof error === 'number') column.largest = Math.max(error, column.largest ?? 0);
    else column.isFaulty = true;
    columns.set(x, column);
  }
  return [...columns].sort(([one], [other]) => one - other);
}

type Columns = ReturnType<typeof columnsOf>;

function lineThrough(columns: Columns, top: number): string {
  const steps = columns.map(([x, { largest }], index) => {
    if (largest === null) return '';
    const point = `${x} ${(HEIGHT * (1 - largest / top)).toFixed(1)}`;
    // A point on its own shows as a dot.
    return typeof columns[index - 1]?.[1].largest === 'number' ? `L${point}` : `M${point}h0`;
  });
  return steps.join('');
}

export function createPlot(errors: FrameErrors) {
  const box = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none' };
  const element = svg('svg', { class: 'mantis-frame-plot', 'aria-hidden': 'true', ...box });

  function draw(count: number): void {
    const lines = errors.names.map((name, line) => {
      const own = [...errors.byFrame].map(([frame, all]): [number, FrameError] => [
        frame,
        all[line] ?? null,
      ]);
      return { name, line, columns: columnsOf(own, count) };
    });
    const sizes = lines.flatMap(({ columns }) => columns.map(([, { largest }]) => largest ?? 0));
    const top = Math.max(...sizes) || 1;
    const faults = (lines[errors.selected]?.columns ?? []).filter(([, { isFaulty }]) => isFaulty);
    const ticks = faults.map(([x]) => `M${x} 0V${HEIGHT}`).join('');
    const isSelected = ({ line }: { line: number }) => line === errors.selected;
    const paths = lines
      .toSorted((one, other) => Number(isSelected(one)) - Number(isSelected(other)))
      .map((one) =>
        svg('path', {
          d: lineThrough(one.columns, top),
          stroke: colorOf(one.line),
          'data-name': one.name,
          'data-selected': isSelected(one),
        }),
      );
    setChildren(element, svg('path', { class: 'mantis-frame-faults', d: ticks }), ...paths);
  }

  return { element, draw };
}
