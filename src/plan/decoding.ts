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
import { TextureUsage, type TextureSpec } from './plan';
import decode from './wgsl/decode.wgsl';
import samples from './wgsl/samples.wgsl';

const SAMPLE_FORMATS = {
  uint8: 'rgba8uint',
  uint16: 'rgba16uint',
  float16: 'rgba16uint',
  float32: 'rgba32uint',
} as const;

/** What an image's stored values are turned into. */
export interface Decoding {
  /** The image whose colour space they take; null is sRGB. */
  like: ImageDescription | null;
  isLinearized: boolean;
  /** Whether colours are divided by their alpha before the conversion, and multiplied after it. */
  unpremultiply: boolean;
  premultiply: boolean;
}

/** With `linear` off, the working space is that of A's stored values. */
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

/** Uploads the image's bytes as they are, so no executor repacks them and no buffer limit applies. */
export function planUpload(
  builder: PlanBuilder,
  image: ImageDescription,
  use: 'sampled' | 'storage',
): TextureSpec {
  const texels = Math.ceil((image.width * image.height * image.channels) / 4);
  const width = Math.min(texels, SAMPLES_WIDTH);
  const size = { width, height: Math.ceil(texels / width) };
  return builder.texture(`samples ${image.id}`, size, SAMPLE_FORMATS[image.dtype], {
    usage: TextureUsage[use] | TextureUsage.copyDst,
    upload: image.id,
    images: [image.id],
  });
}

/** The expression that puts black at 0 and white at 1. */
function unitValue({ dtype, data_range }: ImageDescription): string {
  const plain = `mantis_from_${dtype}(stored)`;
  if (!data_range) return plain;
  const [black, white] = data_range;
  const given = dtype.startsWith('uint') ? 'vec4f(stored)' : plain;
  return `mantis_from_range(${given}, ${black.toExponential()}, ${(white - black).toExponential()})`;
}

/** What `decodingLibraries` needs to know of an image. It leaves out the size and the settings. */
export function declareImage(image: ImageDescription, decoding: Decoding): string {
  const { like: a, unpremultiply, premultiply } = decoding;
  const [from, to] = [image.space, storedSpace(a)];
  const isSameSpace = isSameList(from.curve, to.curve) && isSameList(from.to_srgb, to.to_srgb);
  return `${declareSpaceOfA(a)}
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
 * They declare `mantis_<name>_decode`, and need a `mantis_<name>_load` that reads the upload. A
 * module that reads two images gives each its own name.
 */
export function decodingLibraries(declarations: string, name = 'image'): string[] {
  const renamed = (text: string) => text.replaceAll('mantis_image_', `mantis_${name}_`);
  return [
    `const mantis_row_shift = ${Math.log2(SAMPLES_WIDTH)}u;`,
    samples,
    renamed(decode),
    renamed(declarations),
  ];
}

const CALLED = new Set([samples, decode, color].join().match(/\w+(?=[(<])/g));

/** Whether the decoding code, or the colour code that it uses, calls a function of this name. */
export const isCalledByDecoding = (name: string) => CALLED.has(name);
