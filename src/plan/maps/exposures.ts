/** Plans the passes of exposures.wgsl. */

import { link } from '../../shader/link';
import { bindBuffer, bindTexture, type PlanBuilder } from '../builder';
import { BufferUsage, type BufferSpec, type TextureSpec } from '../plan';
import { COLUMN_CONSTANTS, columnWorkgroups } from './columns';
import exposures from './exposures.wgsl';

const DIGIT_BITS = 11;
const DIGITS = Math.ceil(32 / DIGIT_BITS);
/** The words of `Search` before its counts. Each search resets the counts to zero for the next. */
const SEARCH_START = [0, 0, 0, 0];

/** Returns the buffer that will hold the `Exposures` of `reference`, which is linear sRGB. */
export function planExposures(
  builder: PlanBuilder,
  reference: TextureSpec,
  fills?: string,
): BufferSpec {
  const constants = `const DIGIT_BITS = ${DIGIT_BITS}u;\nconst DIGITS = ${DIGITS}u;`;
  const { code } = link([exposures, COLUMN_CONSTANTS, constants], ['count_digits', 'pick_digit']);
  const module = builder.module('exposures', code);
  const searchBytes = 4 * (SEARCH_START.length + 2 ** DIGIT_BITS);
  const search = builder.buffer('median search', searchBytes, BufferUsage.storage, SEARCH_START);
  const chosen = builder.buffer('exposures', 16, BufferUsage.storage);
  const bindings = [
    bindBuffer(0, search, 'storage'),
    bindBuffer(1, chosen, 'storage'),
    bindTexture(2, reference),
  ];
  const dispatch = (entryPoint: string, digit: number, workgroups: [number, number, number]) => {
    const [label, pipeline] = [`${entryPoint} ${digit}`, { entryPoint }];
    builder.add({ kind: 'compute', label, module, pipeline, bindings, workgroups, fills });
  };
  for (let digit = 0; digit < DIGITS; digit++) {
    dispatch('count_digits', digit, columnWorkgroups(reference));
    dispatch('pick_digit', digit, [1, 1, 1]);
  }
  return chosen;
}
