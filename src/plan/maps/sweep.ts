/** Plans the passes of sweep.wgsl, which fill a map. */

import { link } from '../../shader/link';
import { rememberRecent } from '../../shader/recent';
import { bindBuffer, bindTexture, floatWords, type PlanBuilder } from '../builder';
import type { Sides } from '../sides';
import { Stage, type Binding, type TextureSpec } from '../plan';
import { COLUMN_CONSTANTS } from './columns';
import exposures from './exposures.wgsl';
import flip from './flip.wgsl';
import hdrFlip from './hdr-flip.wgsl';
import { slicesOf } from './slices';
import ssim from './ssim.wgsl';
import sweep from './sweep.wgsl';
import type { Weights } from './weights';

const LIBRARIES = { ssim: [ssim], flip: [flip], 'hdr-flip': [flip, exposures, hdrFlip] };

export interface Sweep {
  metric: keyof typeof LIBRARIES;
  weights: Weights;
  /** Both have the map's size. */
  sides: Sides;
  mayBeNonfinite: boolean;
  /** Any other resources that the metric reads. */
  bindings: readonly Binding[];
  map: TextureSpec;
  fills?: string;
}

/** The loops are unrolled, since the window stays in registers only if all indices are constant. */
function declareUnrolled(radius: number): string {
  const lines = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => `  ${line(index + 1)};`).join('\n');
  const across = (k: number) => `sample_at(x - ${k}, y), centre, sample_at(x + ${k}, y), ${k}`;
  const down = (k: number) => `window[RADIUS - ${k}], window[RADIUS], window[RADIUS + ${k}], ${k}`;
  return `const RADIUS = ${radius};
fn sum_across(x: i32, y: i32, centre: Sample) -> Across {
  var sums = Across();
${lines(radius, (k) => `sums = add_across(sums, ${across(k)})`)}
  return sums;
}
fn sum_down() -> Down {
  var sums = Down();
${lines(radius, (k) => `sums = add_down(sums, ${down(k)})`)}
  return sums;
}
fn slide(entering: Row) {
${lines(2 * radius, (k) => `window[${k - 1}] = window[${k}]`)}
  window[2 * RADIUS] = entering;
}`;
}

type Variant = [metric: Sweep['metric'], radius: number, mayBeNonfinite: boolean];

const linkSweep = rememberRecent(16, (variant) => {
  const [metric, radius, mayBeNonfinite] = JSON.parse(variant) as Variant;
  const declared = [declareUnrolled(radius), `const MAY_BE_NONFINITE = ${mayBeNonfinite};`];
  return link([sweep, ...LIBRARIES[metric], COLUMN_CONSTANTS, ...declared], ['sweep']).code;
});

export function planSweep(builder: PlanBuilder, pass: Sweep): void {
  const { metric, weights, sides, map, fills } = pass;
  const variant: Variant = [metric, weights.radius, pass.mayBeNonfinite];
  const storageTexture = { access: 'read-write', format: map.format } as const;
  const module = builder.module(metric, linkSweep(JSON.stringify(variant)));
  const bindings = [
    { id: map.id, layout: { binding: 0, visibility: Stage.compute, storageTexture } },
    bindBuffer(1, builder.uniform(`${metric} weights`, floatWords(weights.values))),
    bindTexture(2, sides.a),
    bindTexture(3, sides.b),
    ...pass.bindings,
  ];
  const slices = slicesOf(map, weights.radius, metric === 'hdr-flip');
  for (const { words, workgroups } of slices) {
    const slice = `slice ${words.join(' ')}`;
    builder.add({
      kind: 'compute',
      label: `${metric} ${slice}`,
      module,
      pipeline: { entryPoint: 'sweep' },
      bindings: [...bindings, bindBuffer(5, builder.uniform(slice, words))],
      workgroups,
      fills,
      startsSubmit: slices.length > 1,
    });
  }
}
