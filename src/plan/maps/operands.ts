/** Plans the two textures that a map is computed from. Both have its size and colour space. */

import { link } from '../../shader/link';
import { bindBuffer, bindTexture, type PlanBuilder, type Size } from '../builder';
import { declareConversion, declareCurve, isSameList, SRGB, workingSpace } from '../color';
import { planSides, type Sides } from '../sides';
import type { ImagePair } from '../job';
import type { TextureSpec } from '../plan';
import cover from '../wgsl/cover.wgsl';
import conform from './conform.wgsl';

const UNCHANGED = 'fn converted(c: vec3f) -> vec3f { return c; }';

/** Declares a function that turns what `planSides` gives with `linear` on into linear sRGB. */
function declareToLight({ a }: ImagePair): string {
  const space = workingSpace(a, true);
  if (!space.curve && isSameList(space.to_srgb, SRGB.to_srgb)) return UNCHANGED;
  return `${declareCurve('CURVE', space)}
${declareConversion('to_srgb', space, SRGB)}
fn converted(c: vec3f) -> vec3f { return to_srgb(mantis_decode_curve(CURVE, c)); }`;
}

/** `values` is 'stored' for A's stored values, or 'light' for linear sRGB. */
export function planOperands(
  builder: PlanBuilder,
  images: ImagePair,
  size: Size,
  values: 'stored' | 'light',
): Sides {
  const sides = planSides(builder, images, values === 'light');
  const conversion = values === 'light' ? declareToLight(images) : UNCHANGED;
  const planOperand = (input: TextureSpec): TextureSpec => {
    const fits = input.width === size.width && input.height === size.height;
    if (fits && conversion === UNCHANGED) return input;
    const label = `conform ${values}`;
    const { code } = link([cover, conform, conversion], ['mantis_cover', 'conform']);
    const name = `${label} ${input.id} like ${sides.a.id}`;
    const texture = builder.texture(name, size, 'rgba32float', {
      images: [...input.images, ...sides.a.images],
    });
    const bindings = [
      bindBuffer(0, builder.uniform('map size', [size.width, size.height])),
      bindTexture(2, input),
    ];
    const module = builder.module(label, code);
    builder.cover({ label, module, bindings, fills: texture.id }, 'conform', [texture]);
    return texture;
  };
  return { a: planOperand(sides.a), b: planOperand(sides.b) };
}
