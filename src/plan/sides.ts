/** Plans the passes that bring A and B into the working space. They run once for each image. */

import { link } from '../shader/link';
import { rememberRecent } from '../shader/recent';
import { bindBuffer, type PlanBuilder } from './builder';
import {
  declareImage,
  decodingLibraries,
  intoWorkingSpace,
  planUpload,
  type Decoding,
} from './decoding';
import type { ImageDescription, ImagePair, Side } from './job';
import type { TextureSpec } from './plan';
import cover from './wgsl/cover.wgsl';
import decodePass from './wgsl/decode-pass.wgsl';

const SAMPLES_BINDING = 1;

export interface Sides {
  a: TextureSpec;
  b: TextureSpec;
}

const linkDecoder = rememberRecent(16, (declarations) => {
  const libraries = [cover, decodePass, ...decodingLibraries(declarations)];
  return link(libraries, ['mantis_cover', 'decode']).code;
});

function planWhite(builder: PlanBuilder): TextureSpec {
  const texture = builder.texture('white', { width: 1, height: 1 }, 'rgba32float');
  const module = builder.module('white', link([cover, decodePass], ['mantis_cover', 'white']).code);
  builder.cover({ label: 'white', module, bindings: [], fills: texture.id }, 'white', [texture]);
  return texture;
}

/**
 * Two hashes in the style of FNV-1a. Together they are short enough for an id, and unlikely to
 * collide.
 */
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
  const declarations = declareImage(image, decoding, SAMPLES_BINDING);
  const name = `working ${image.id} ${fingerprintOf(declarations)} ${linearized}`;
  const texture = builder.texture(name, image, 'rgba32float', { images: [image.id] });
  const label = `decode ${title} ${linearized}`;
  const layout = builder.uniform(label, [image.width, linearized]);
  const module = builder.module(label, linkDecoder(declarations));
  const bindings = [bindBuffer(0, layout), planUpload(builder, image, SAMPLES_BINDING)];
  builder.cover({ label, module, bindings, fills: texture.id }, 'decode', [texture]);
  return texture;
}

export function planSide(
  builder: PlanBuilder,
  images: ImagePair,
  side: Side,
  linear: boolean,
): TextureSpec {
  const image = images[side];
  return planImage(builder, side.toUpperCase(), image, intoWorkingSpace(image, images.a, linear));
}

export function planSides(builder: PlanBuilder, images: ImagePair, linear: boolean): Sides {
  return { a: planSide(builder, images, 'a', linear), b: planSide(builder, images, 'b', linear) };
}

/** Decodes one side as SwiftUI gives colours: sRGB-encoded, and then multiplied by their alpha. */
export function planForSwiftUi(builder: PlanBuilder, images: ImagePair, side: Side): TextureSpec {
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
