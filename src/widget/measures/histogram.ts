/** Draws the histograms: that of the errors, and that of the images' own values. */

import type { Histogram } from '../statistics';
import { svg } from '../ui/dom';
import { axesOf } from './axes';
import { formatCount, formatNumber } from './numbers';
import type { ValueCounts } from './value-counts';

export function drawHistogram({ scale, edges: unitEdges, counts }: Histogram): SVGElement {
  const isLinear = scale === 'linear';
  const edges = unitEdges.map((edge) => (isLinear ? 255 * edge : edge));
  const [first = 0, second = 1, third = Infinity] = edges;
  // The first log bin also holds the long tail of tiny errors; it is drawn as wide as the next.
  const low = isLinear ? first : Math.max(first, second ** 2 / third);
  const high = edges.at(-1) ?? 1;
  const { xOf, yOf, draw } = axesOf(low, high, !isLinear, Math.max(...counts));
  const bars = counts.flatMap((count, index) => {
    const [from = low, to = high] = edges.slice(index);
    if (count === 0) return [];
    const range = isLinear ? index + 1 : `${formatNumber(from, 3)} to ${formatNumber(to, 3)}`;
    const x = xOf(Math.max(from, low));
    const width = xOf(to) - x;
    const shape = { x, y: yOf(count), height: yOf(0) - yOf(count) };
    const tip = svg('title', {}, `Error ${range}: ${formatCount(count)} px`);
    return [svg('rect', { ...shape, width: width > 4 ? width - 1 : width }, tip)];
  });
  const title = `Largest channel error${isLinear ? ', in 8-bit steps' : ' (white is 1)'}`;
  return draw('errors', title, bars);
}

/** A is filled and B is a line. `sides` names the images that were counted. */
export function drawValueHistogram(
  { edges, isLog, counts }: ValueCounts,
  sides: string,
): SVGElement {
  const [low = 0, high = 1] = [edges[0], edges.at(-1)];
  const { xOf, yOf, draw } = axesOf(low, high, isLog, Math.max(...counts.flat(2)));
  const outlines = counts.flatMap((channels, image) =>
    channels.map((bins, index) => {
      const [side, channel] = [
        sides.charAt(image),
        channels.length > 1 ? 'RGB'.charAt(index) : 'Y',
      ];
      const steps = bins.map((count, bin) => `V${yOf(count)}H${xOf(edges[bin + 1] ?? high)}`);
      const d = `M${xOf(low)} ${yOf(0)}${steps.join('')}V${yOf(0)}`;
      const tip = svg('title', {}, `${side}, channel ${channel}`);
      return svg('path', { d, 'data-image': side, 'data-channel': channel }, tip);
    }),
  );
  return draw('values', sides.length > 1 ? 'Value (A filled, B as a line)' : 'Value', outlines);
}
