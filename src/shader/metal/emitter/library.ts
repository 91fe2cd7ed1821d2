/** Metal's functions in WGSL. One that is not here or in floats.wgsl is the same in both. */
import { ADDRESS_MODES, SAMPLER_BITS } from '../samplers';

export const RENAMED: Record<string, string> = {
  fabs: 'abs',
  rint: 'round',
  dfdx: 'dpdx',
  dfdy: 'dpdy',
  popcount: 'countOneBits',
  clz: 'countLeadingZeros',
  ctz: 'countTrailingZeros',
  reverse_bits: 'reverseBits',
  threadgroup_barrier: 'workgroupBarrier',
};

const { linear, pixels, opaque, white, sShift, tShift } = SAMPLER_BITS;
const { repeat, mirrored_repeat, clamp_to_zero, clamp_to_border } = ADDRESS_MODES;

/**
 * The bodies of functions that WGSL lacks or defines differently. A body without `return` is a
 * single expression. The parameters are a to e. T is the type of a, and R is the result's type. U
 * and I are the unsigned and signed integers of T's size. `$name` calls another helper with the
 * same types.
 */
export const HELPERS: Record<string, string> = {
  clamp: 'min(max(a, b), c)',
  divide: 'a / b',
  min3: 'min(min(a, b), c)',
  max3: 'max(max(a, b), c)',
  median3: 'max(min(a, b), min(max(a, b), c))',
  scalar_length: 'abs(a)',
  scalar_distance: 'abs(a - b)',
  scalar_normalize: 'sign(a)',

  extract_bits: 'extractBits(a, b, c)',
  insert_bits: 'insertBits(a, b, c, d)',
  rotate: 'T((U(a) << (U(b) & U(31))) | (U(a) >> ((U(32) - U(b)) & U(31))))',
  absdiff: 'R(max(a, b) - min(a, b))',
  hadd: '(a >> U(1)) + (b >> U(1)) + (a & b & T(1))',
  rhadd: '(a >> U(1)) + (b >> U(1)) + ((a | b) & T(1))',
  addsat: 'a + min(b, ~a)',
  subsat: 'a - min(a, b)',
  signed_addsat: 'a + clamp(b, T(-2147483648) - min(a, T(0)), T(2147483647) - max(a, T(0)))',
  signed_subsat: 'a - clamp(b, max(a, T(-1)) - T(2147483647), min(a, T(-1)) - T(-2147483648))',
  mul24: 'a * b',
  mad24: 'a * b + c',
  mulhi: `let x = U(a);
let y = U(b);
let low = U(0xffff);
let middle = (x >> U(16)) * (y & low) + (((x & low) * (y & low)) >> U(16));
let carry = (x & low) * (y >> U(16)) + (middle & low);
let high = (x >> U(16)) * (y >> U(16)) + (middle >> U(16)) + (carry >> U(16));
return T(high) - select(T(0), b, a < T(0)) - select(T(0), a, b < T(0));`,
  madhi: '$mulhi(a, b) + c',
  half_bits: 'pack2x16float(vec2f(a, 0.0)) & 0xffffu',
  bits_half: 'unpack2x16float(a & 0xffffu).x',

  // A 64-bit integer is a vec2u of its low and high words.
  words: 'a',
  int_to_long: 'vec2u(u32(a), u32(a >> 31u))',
  uint_to_long: 'vec2u(a, 0u)',
  float_to_long: `let high = floor(abs(a) / 4294967296.0);
let size = vec2u(u32(abs(a) - high * 4294967296.0), u32(high));
return select(size, vec2u(0u - size.x, ~size.y + u32(size.x == 0u)), a < 0.0);`,
  long_to_uint: 'a.x',
  long_to_bool: 'any(a != T(0))',
  ulong_to_float: 'f32(a.y) * 4294967296.0 + f32(a.x)',
  long_to_float: '$ulong_to_float($long_abs(a)) * select(1.0, -1.0, i32(a.y) < 0)',
  long_negate: 'T(0u - a.x, ~a.y + u32(a.x == 0u))',
  long_abs: 'select(a, $long_negate(a), i32(a.y) < 0)',
  long_add: 'a + b + T(0u, u32(a.x + b.x < a.x))',
  long_subtract: 'a - b - T(0u, u32(a.x < b.x))',
  long_multiply: 'T(a.x * b.x, $mulhi(a, b).x + a.x * b.y + a.y * b.x)',
  long_shift_left: `let n = b & 31u;
let moved = T(a.x << n, (a.y << n) | ((a.x >> 1u) >> (31u - n)));
return select(moved, T(0u, moved.x), (b & 32u) != 0u);`,
  ulong_shift_right: `let n = b & 31u;
let moved = T((a.x >> n) | ((a.y << 1u) << (31u - n)), a.y >> n);
return select(moved, T(moved.y, 0u), (b & 32u) != 0u);`,
  long_shift_right:
    'let fill = T(u32(i32(a.y) >> 31u));\nreturn $ulong_shift_right(a ^ fill, b) ^ fill;',
  ulong_compare: 'let order = I(a > b) - I(a < b);\nreturn select(order.y, order.x, a.y == b.y);',
  long_compare: '$ulong_compare(a ^ T(0u, 0x80000000u), b ^ T(0u, 0x80000000u))',
  ulong_divide: `var quotient = a;
var rest = T(0);
for (var i = 0; i < 64; i++) {
  let overflows = i32(rest.y) < 0;
  rest = $long_add(rest, rest) | T(quotient.y >> 31u, 0u);
  quotient = $long_add(quotient, quotient);
  if overflows || $ulong_compare(rest, b) >= 0 {
    rest = $long_subtract(rest, b);
    quotient.x |= 1u;
  }
}
return quotient;`,
  long_divide: `let size = $ulong_divide($long_abs(a), $long_abs(b));
return select(size, $long_negate(size), i32(a.y ^ b.y) < 0);`,
  ulong_remainder: '$long_subtract(a, $long_multiply($ulong_divide(a, b), b))',
  long_remainder: '$long_subtract(a, $long_multiply($long_divide(a, b), b))',

  set_indices2: 'set_index(a, b.x);\nset_index(a + 1u, b.y);\nreturn;',
  set_indices3: 'for (var i = 0u; i < 3u; i++) { set_index(a + i, b[i]); }\nreturn;',
  set_indices4: 'for (var i = 0u; i < 4u; i++) { set_index(a + i, b[i]); }\nreturn;',

  texture_size: 'textureDimensions(a)',
  texture_read: 'select(vec4f(0), textureLoad(a, b, 0), all(b < textureDimensions(a)))',
  // The texel at the integer position c + d, under the address modes of sampler b.
  texture_texel: `let size = vec2i(textureDimensions(a));
let mode = (vec2u(b) >> vec2u(${sShift}, ${tShift})) & vec2u(7);
let wanted = vec2i(c) + d;
let folded = select(wanted, ~wanted, wanted < vec2i(0)) % (2 * size);
let mirrored = min(folded, 2 * size - 1 - folded);
let repeated = select(folded % size, size - 1 - folded % size, wanted < vec2i(0));
let clamped = clamp(wanted, vec2i(0), size - 1);
let outside = wanted != clamped;
if any(outside & (mode == vec2u(${clamp_to_zero}))) { return vec4f(0); }
if any(outside & (mode == vec2u(${clamp_to_border}))) {
  return vec4f(vec3f(f32((b & ${white}u) != 0u)), f32((b & ${opaque}u) != 0u));
}
let texel = select(clamped, repeated, mode == vec2u(${repeat}));
return textureLoad(a, select(texel, mirrored, mode == vec2u(${mirrored_repeat})), 0);`,
  texture_sample: `if b == 0u && all(d == vec2i(0)) { return mantis_nearest(a, c); }
let place = c * select(vec2f(textureDimensions(a)), vec2f(1), (b & ${pixels}u) != 0u);
if (b & ${linear}u) == 0u { return $texture_texel(a, b, floor(place), d); }
let corner = floor(place - 0.5);
let t = place - 0.5 - corner;
let top = mix($texture_texel(a, b, corner, d), $texture_texel(a, b, corner, d + vec2i(1, 0)), t.x);
let bottom = mix($texture_texel(a, b, corner, d + vec2i(0, 1)), $texture_texel(a, b, corner, d + 1), t.x);
return mix(top, bottom, t.y);`,
  texture_gather: `let corner = floor(c * select(vec2f(textureDimensions(a)), vec2f(1), (b & ${pixels}u) != 0u) - 0.5);
return vec4f(
  $texture_texel(a, b, corner, d + vec2i(0, 1))[e], $texture_texel(a, b, corner, d + 1)[e],
  $texture_texel(a, b, corner, d + vec2i(1, 0))[e], $texture_texel(a, b, corner, d)[e]);`,
};

/** The number of parameters and the result of each helper that another one calls. */
export const INNER_SIGNATURES: Record<string, [number, string]> = {
  ulong_to_float: [1, 'f32'],
  long_negate: [1, 'T'],
  long_abs: [1, 'T'],
  ulong_compare: [2, 'i32'],
  texture_texel: [4, 'vec4f'],
};
