/** The built-in words of the two languages. Those that MantisDiff adds come from the prelude. */

import { isMetal, METAL_FUNCTIONS, METAL_KEYWORDS, METAL_TYPES } from '../../shader/metal';
import { KEYWORDS } from '../../shader/taken-names';
import { words } from '../../shader/word-list';

export interface Words {
  language: 'WGSL' | 'Metal';
  keywords: readonly string[];
  types: readonly string[];
  functions: readonly string[];
}

const SIZES = [2, 3, 4];

export const WGSL: Words = {
  language: 'WGSL',
  keywords: [...KEYWORDS],
  types: [
    ...words('array atomic bool f32 i32 u32 ptr sampler texture_2d'),
    ...SIZES.flatMap((size) => ['f', 'i', 'u', ''].map((kind) => `vec${size}${kind}`)),
    ...SIZES.flatMap((columns) =>
      SIZES.flatMap((rows) => [`mat${columns}x${rows}f`, `mat${columns}x${rows}`]),
    ),
  ],
  functions: words(`abs acos acosh all any arrayLength asin asinh atan atan2 atanh bitcast ceil
    clamp cos cosh countLeadingZeros countOneBits countTrailingZeros cross degrees determinant
    distance dot dpdx dpdxCoarse dpdxFine dpdy dpdyCoarse dpdyFine exp exp2 extractBits faceForward
    firstLeadingBit firstTrailingBit floor fma fract frexp fwidth fwidthCoarse fwidthFine insertBits
    inverseSqrt ldexp length log log2 max min mix modf normalize pack2x16float pack2x16snorm
    pack2x16unorm pack4x8snorm pack4x8unorm pow quantizeToF16 radians reflect refract reverseBits
    round saturate select sign sin sinh smoothstep sqrt step tan tanh textureDimensions
    textureGather textureLoad textureSample textureSampleLevel transpose trunc unpack2x16float
    unpack2x16snorm unpack2x16unorm unpack4x8snorm unpack4x8unorm`),
};

export const METAL: Words = {
  language: 'Metal',
  keywords: METAL_KEYWORDS,
  types: METAL_TYPES,
  functions: METAL_FUNCTIONS,
};

export function wordsOf(source: string): Words {
  return isMetal(source) ? METAL : WGSL;
}
