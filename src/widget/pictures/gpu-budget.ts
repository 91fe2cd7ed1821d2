/** How a view spends GPU memory on images other than the pair that it is working on. */

import type { Spare } from '../../gpu/resources';
import type { Size } from '../../plan/builder';
import type { ImagePair, PictureJob } from '../../plan/job';
import { outputSize } from '../../plan/picture';
import { TEXEL_BYTES } from '../../plan/plan';
import type { TileJob } from './picture';

/** The budget of each visible view. It holds sixteen pictures of 1920 x 1080. */
export const GPU_BUDGET_BYTES = 512 * 2 ** 20;

/** The next frame and the previous frame. */
const MOST_PREPARED_PAIRS = 2;

const decodedBytes = (size: Size | null) =>
  size ? size.width * size.height * TEXEL_BYTES.rgba32float : 0;

/** The first of these pairs whose decoded images fit the budget together. */
export function pairsToPrepare(
  pairs: readonly ImagePair[],
  budget = GPU_BUDGET_BYTES,
): ImagePair[] {
  let left = budget;
  return pairs
    .slice(0, MOST_PREPARED_PAIRS)
    .filter(({ a, b }) => (left -= decodedBytes(a) + decodedBytes(b)) >= 0);
}

/**
 * Gives each tile a texture while the budget allows. The rest of the budget keeps decoded images
 * for the next render.
 */
export function tileJobs(
  jobs: readonly PictureJob[],
  shows: TileJob['shows'],
  budget = GPU_BUDGET_BYTES,
): TileJob[] {
  let left = budget;
  const places = jobs.map((job) => {
    const bytes = decodedBytes((shows === 'b' && job.b) || outputSize(job, job.settings));
    const hasTexture = bytes <= left;
    if (hasTexture) left -= bytes;
    return { job, shows, hasTexture };
  });
  const images = shows === 'output' ? jobs.flatMap(({ b }) => b?.id ?? []) : [];
  const spare: Spare = { images, bytes: left };
  return places.map((place) => ({ ...place, spare }));
}
