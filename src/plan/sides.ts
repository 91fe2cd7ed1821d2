/** Plans the passes that bring A and B into the working space. They run once for each image. */

import { link } from '../shader/link';
import { rememberRecent } from '../shader/recent';
import { bindBuffer, bindTexture, type PlanBuilder } from './builder';
import {
  declareConversion,
  declareCurve,
  declareSpaceOfA,
  isLinearized,
  isSameList,
  storedSpace,
} from './color';
import type { ImageDescription, ImagePair } from './job';
import { TextureUsage, type TextureSpec } from './plan';
import cover from './wgsl/cover.wgsl';
import decode from './wgsl/decode.wgsl';

const SAMPLE_FORMATS = {
  uint8: 'rgba8uint',
  uint16: 'rgba16uint',
  float16: 'rgba16uint',
  float32: 'rgba32uint',
} as const;

export interface Sides {
  a: TextureSpec;
  b: TextureSpec;
}

const linkDecoder = rememberRecent(
  16,
  (declarations) => link([cover, decode, declarations], ['mantis_cover', 'decode']).code,
);

function planWhite(builder: PlanBuilder): TextureSpec {
  const texture = builder.texture('white', { width: 1, height: 1 }, 'rgba32float');
  const module = builder.module('white', link([cover, decode], ['mantis_cover', 'white']).code);
  builder.cover({ label: 'white', module, bindings: [], fills: texture.id }, 'white', [texture]);
  return texture;
}

/** The image's bytes as they are: no executor repacks them, and no buffer limit applies. */
function planUpload(builder: PlanBuilder, image: ImageDescription): TextureSpec {
  const texels = Math.ceil((image.width * image.height * image.channels) / 4);
  const width = 2 ** Math.ceil(Math.log2(texels) / 2);
  const size = { width, height: Math.ceil(texels / width) };
  return builder.texture(`samples ${image.id}`, size, SAMPLE_FORMATS[image.dtype], {
    usage: TextureUsage.sampled | TextureUsage.copyDst,
    upload: image.id,
    images: [image.id],
  });
}

/** The expression that puts black at 0 and white at 1. */
function unitValue({ dtype, data_range }: ImageDescription): string {
  if (!data_range) return `from_${dtype}(stored)`;
  const [black, white] = data_range;
  const given = dtype.startsWith('uint') ? 'vec4f(stored)' : `from_${dtype}(stored)`;
  return `from_range(${given}, ${black.toExponential()}, ${(white - black).toExponential()})`;
}

/** What an image's stored values are turned into. */
interface Decoding {
  /** The image whose colour space they take; null is sRGB. */
  like: ImageDescription | null;
  isLinearized: boolean;
  /** Whether colours are divided by their alpha before the conversion, and multiplied after it. */
  unpremultiply: boolean;
  premultiply: boolean;
}

function declareImage(image: ImageDescription, decoding: Decoding): string {
  const { like: a, unpremultiply, premultiply } = decoding;
  const [from, to] = [image.space, storedSpace(a)];
  const isSameSpace = isSameList(from.curve, to.curve) && isSameList(from.to_srgb, to.to_srgb);
  return `${declareSpaceOfA(a)}
${declareCurve('IMAGE_CURVE', from)}
${declareConversion('image_to_a', from, to)}
const CHANNELS = ${image.channels}u;
const IS_WITHIN_UNIT = ${image.dtype.startsWith('uint') && !image.data_range};
const CONVERT = ${!isSameSpace};
const UNPREMULTIPLY = ${unpremultiply};
const PREMULTIPLY = ${premultiply};
const MAY_LINEARIZE = ${isLinearized(a, true)};
fn to_float(stored: vec4u) -> vec4f { return ${unitValue(image)}; }`;
}

/** FNV-1a, twice over: short enough for an id, and long enough not to collide. */
function fingerprint(text: string): string {
  let [low, high] = [0x811c9dc5, 0x01000193];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(index), 0x5bd1e995);
  }
  return `${(low >>> 0).toString(36)}-${(high >>> 0).toString(36)}`;
}

const fingerprintOf = rememberRecent(16, fingerprint);

function planImage(
  builder: PlanBuilder,
  title: string,
  image: ImageDescription | null,
  decoding: Decoding,
): TextureSpec {
  if (!image) return planWhite(builder);
  builder.requireFit(`Image ${title}`, image);
  const linearized = Number(decoding.isLinearized);
  const declarations = declareImage(image, decoding);
  const name = `working ${image.id} ${fingerprintOf(declarations)} ${linearized}`;
  const texture = builder.texture(name, image, 'rgba32float', { images: [image.id] });
  const samples = planUpload(builder, image);
  const label = `decode ${title} ${linearized}`;
  const layout = builder.uniform(label, [image.width, Math.log2(samples.width), linearized]);
  const module = builder.module(label, linkDecoder(declarations));
  const bindings = [bindBuffer(0, layout), bindTexture(1, samples)];
  builder.cover({ label, module, bindings, fills: texture.id }, 'decode', [texture]);
  return texture;
}

/** With `linear` off, the working space is that of A's stored values. */
export function planSides(builder: PlanBuilder, { a, b }: ImagePair, linear: boolean): Sides {
  const plan = (side: string, image: ImageDescription | null) =>
    planImage(builder, side, image, {
      like: a,
      isLinearized: isLinearized(a, linear),
      unpremultiply: image?.alpha === 'premultiplied' && a?.alpha === 'straight',
      premultiply: image?.alpha === 'straight' && a?.alpha === 'premultiplied',
    });
  return { a: plan('A', a), b: plan('B', b) };
}

/** One side as SwiftUI hands colours over: sRGB-encoded, and then multiplied by their alpha. */
export function planForSwiftUi(
  builder: PlanBuilder,
  images: ImagePair,
  side: 'a' | 'b',
): TextureSpec {
  const image = images[side];
  return planImage(builder, `${side.toUpperCase()} for SwiftUI`, image, {
    like: null,
    isLinearized: false,
    unpremultiply: (image?.alpha ?? images.a?.alpha) === 'premultiplied',
    premultiply: true,
  });
}

/** An image's stored values, with no conversion. */
export function planStored(
  builder: PlanBuilder,
  title: string,
  image: ImageDescription,
): TextureSpec {
  const decoding = { like: image, isLinearized: false, unpremultiply: false, premultiply: false };
  return planImage(builder, title, image, decoding);
}
