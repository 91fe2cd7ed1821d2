/** How an image's bytes reach the adapter, and the WGSL that turns them into colours. */

import color from '../shader/prelude/color.wgsl';
import { SAMPLES_WIDTH, type PlanBuilder } from './builder';
import {
  declareConversion,
  declareCurve,
  declareSpaceOfA,
  isLinearized,
  isSameList,
  storedSpace,
} from './color';
import type { ImageDescription } from './job';
import { Stage, TextureUsage, type Binding } from './plan';
import decode from './wgsl/decode.wgsl';
import samples from './wgsl/samples.wgsl';
import unitCurves from './wgsl/unit-curves.wgsl';

const SAMPLE_FORMATS = {
  uint8: 'rgba8uint',
  uint16: 'rgba16uint',
  float16: 'rgba16uint',
  float32: 'rgba32uint',
} as const;

/** What an image's stored values are turned into. */
export interface Decoding {
  /** The values are converted to this image's colour space, or to sRGB if it is null. */
  like: ImageDescription | null;
  isLinearized: boolean;
  /** Whether colours are divided by their alpha before the conversion, and multiplied after it. */
  unpremultiply: boolean;
  premultiply: boolean;
}

/**
 * The decoding into the working space. With `linear` off, that is the space of A's stored values.
 */
export function intoWorkingSpace(
  image: ImageDescription | null,
  a: ImageDescription | null,
  linear: boolean,
): Decoding {
  return {
    like: a,
    isLinearized: isLinearized(a, linear),
    unpremultiply: image?.alpha === 'premultiplied' && a?.alpha === 'straight',
    premultiply: image?.alpha === 'straight' && a?.alpha === 'premultiplied',
  };
}

/**
 * Uploads the image's bytes as they are, so no executor repacks them and no buffer limit applies.
 * They go to a storage texture, which software adapters read twice as fast as a sampled one.
 */
export function planUpload(
  builder: PlanBuilder,
  image: ImageDescription,
  binding: number,
): Binding {
  const texels = Math.ceil((image.width * image.height * image.channels) / 4);
  const width = Math.min(texels, SAMPLES_WIDTH);
  const size = { width, height: Math.ceil(texels / width) };
  const { id, format } = builder.texture(`samples ${image.id}`, size, SAMPLE_FORMATS[image.dtype], {
    usage: TextureUsage.storage | TextureUsage.copyDst,
    upload: image.id,
    images: [image.id],
  });
  const storageTexture = { access: 'read-only', format } as const;
  return { id, layout: { binding, visibility: Stage.fragment, storageTexture } };
}

/** The expression that puts black at 0 and white at 1. */
function unitValue({ dtype, data_range }: ImageDescription): string {
  const plain = `mantis_from_${dtype}(stored)`;
  if (!data_range) return plain;
  const [black, white] = data_range;
  const given = dtype.startsWith('uint') ? 'vec4f(stored)' : plain;
  return `mantis_from_range(${given}, ${black.toExponential()}, ${(white - black).toExponential()})`;
}

/**
 * Declares what `decodingLibraries` needs to know about an image. The size and the settings are
 * left out, so a change to them needs no new pipeline.
 */
export function declareImage(image: ImageDescription, decoding: Decoding, binding: number): string {
  const { like: a, unpremultiply, premultiply } = decoding;
  const [from, to] = [image.space, storedSpace(a)];
  const isSameSpace = isSameList(from.curve, to.curve) && isSameList(from.to_srgb, to.to_srgb);
  return `${declareSpaceOfA(a)}
@group(0) @binding(${binding}) var mantis_image_samples: texture_storage_2d<${SAMPLE_FORMATS[image.dtype]}, read>;
${declareCurve('mantis_image_curve', from)}
${declareConversion('mantis_image_to_a', from, to)}
const mantis_image_channels = ${image.channels}u;
const mantis_image_is_within_unit = ${image.dtype.startsWith('uint') && !image.data_range};
const mantis_image_converts = ${!isSameSpace};
const mantis_image_unpremultiplies = ${unpremultiply};
const mantis_image_premultiplies = ${premultiply};
const mantis_image_may_linearize = ${isLinearized(a, true)};
fn mantis_image_to_unit(stored: vec4u) -> vec4f { return ${unitValue(image)}; }`;
}

/**
 * The libraries that declare `mantis_<name>_decode`. A module that reads two images gives each its
 * own name.
 */
export function decodingLibraries(declarations: string, name = 'image'): string[] {
  const renamed = (text: string) => text.replaceAll('mantis_image_', `mantis_${name}_`);
  return [
    `const mantis_row_shift = ${Math.log2(SAMPLES_WIDTH)}u;`,
    samples,
    unitCurves,
    renamed(decode),
    renamed(declarations),
  ];
}

const CALLED = new Set([samples, unitCurves, decode, color].join().match(/\w+(?=[(<])/g));

/** Whether the decoding code, or the colour code that it uses, calls a function of this name. */
export const isCalledByDecoding = (name: string) => CALLED.has(name);
