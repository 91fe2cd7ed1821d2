/**
 * Lets a shader decode the pixels that it reads. For an image that is drawn only once, this costs
 * a software adapter much less than a decoding pass and its float32 texture.
 */

import { link } from '../shader/link';
import { readProgram, type Program } from '../shader/program';
import { rememberRecent } from '../shader/recent';
import { isHeavy } from './bands';
import type { PlanBuilder, Size } from './builder';
import {
  declareImage,
  decodingLibraries,
  intoWorkingSpace,
  isCalledByDecoding,
  planUpload,
} from './decoding';
import type { PictureJob, Side } from './job';
import type { Binding } from './plan';

/** If a shader makes more reads than this per pixel of the image, a decoding pass is faster. */
const MOST_READS = 3;

/** How shader/prelude/inputs.wgsl declares A and B. */
export const TEXTURES = {
  a: { name: 'texA', binding: 2, size: 'sizeOfA' },
  b: { name: 'texB', binding: 3, size: 'sizeOfB' },
} as const;

export interface DirectImage {
  /** The bindings that replace the decoded texture. Empty if the shader never reads the image. */
  bindings: readonly Binding[];
  libraries: readonly string[];
}

function canHoldDecoding({ wgsl, declarations, isMesh, metal }: Program): boolean {
  if (isMesh || metal?.isSwiftUi || /@\s*binding\b/.test(wgsl)) return false;
  // A shader may declare a name that hides a built-in function which the decoding code calls.
  return ![...declarations.keys()].some(isCalledByDecoding);
}

/**
 * The most times that one call of `main` can read each image, or Infinity if the shader needs the
 * decoded texture.
 */
const readsOf = rememberRecent(16, (shader): Record<Side, number> => {
  const program = readProgram(shader);
  if (!canHoldDecoding(program)) return { a: Infinity, b: Infinity };
  const all = [...program.declarations.values(), ...link([], [], program).taken];
  const declarations = new Map(all.map((declaration) => [declaration.name, declaration]));

  const count = (side: Side): number => {
    const reader = `mantis_${side}_at`;
    const texture = TEXTURES[side].name;
    const users = all.filter(({ name, mentions }) => name !== texture && mentions.has(texture));
    if (users.length === 0) return 0;
    if (users.some(({ name }) => name !== reader) || isHeavy(program, 'main')) return Infinity;
    const known = new Map([[reader, 1]]);
    const readsIn = (name: string): number => {
      if (!known.has(name)) {
        known.set(name, 0); // The tokens include the name itself.
        const tokens = declarations.get(name)?.tokens ?? [];
        known.set(
          name,
          tokens.reduce((sum, { text }) => sum + readsIn(text), 0),
        );
      }
      return known.get(name) ?? 0;
    };
    // A function that nothing calls must still compile.
    return Math.max(1, readsIn('main'));
  };
  return { a: count('a'), b: count('b') };
});

/** Replaces the prelude's `mantis_a_at` or `mantis_b_at`. */
function declareReader(side: Side): string {
  return `fn mantis_${side}_at(uv: vec2f) -> vec4f {
  let size = mantis_switches.${TEXTURES[side].size};
  let pixel = mantis_nearest_pixel(vec2f(size), uv);
  let index = u32(pixel.y * size.x + pixel.x);
  return mantis_as_if_stored(mantis_direct_${side}_decode(index, mantis_is_linearized()));
}`;
}

/** Plans the decoding of one side inside the shader. Returns null if it needs a decoding pass. */
export function planDirect(
  builder: PlanBuilder,
  job: PictureJob,
  side: Side,
  output: Size,
): DirectImage | null {
  const image = job[side];
  if (!image || !(job.isOneOff || job.hasNewImage)) return null;
  const reads = readsOf(job.settings.shader)[side];
  if (reads * output.width * output.height > MOST_READS * image.width * image.height) return null;
  builder.requireFit(`Image ${side.toUpperCase()}`, image);
  if (reads === 0) return { bindings: [], libraries: [] };
  const { binding } = TEXTURES[side];
  const decoding = intoWorkingSpace(image, job.a, job.settings.linear);
  const libraries = decodingLibraries(declareImage(image, decoding, binding), `direct_${side}`);
  return {
    bindings: [planUpload(builder, image, binding)],
    libraries: [...libraries, declareReader(side)],
  };
}
