import { fail, unsupported } from '../refusal';
import type { Name } from './syntax';

const UNSUPPORTED: [RegExp, string, string][] = [
  [
    /^atomic|^memory_order/,
    'atomics are',
    'WebGPU has them only in buffers, and a shader here has no buffers',
  ],
  [
    /^(?:texture(?:[123]d|cube|_buffer)|depth(?:2d|cube))/,
    'this kind of texture is',
    'use texture2d<float>',
  ],
  [
    /^(?:simd|quad|simdgroup)_/,
    'SIMD-group and quad-group functions are',
    'compute the value in each thread',
  ],
  [/filter::bicubic$/, 'this filter is', 'use filter::linear'],
  [/^u?long[234]$/, 'vectors of 64-bit integers are', 'use scalars'],
];

/** Names from GLSL, HLSL and Shadertoy, and what to use instead. */
const HINTS: [RegExp, string][] = [
  [/^vec([234])$/, 'float$1'],
  [/^([iu])vec([234])$/, 'int$2 or uint$2'],
  [/^mat([234])$/, 'float$1x$1'],
  [/^mod$/, 'fmod, or x - y * floor(x / y)'],
  [/^inversesqrt$/, 'rsqrt'],
  [/^dFd([xy])$/, 'dfd$1'],
  [/^lerp$/, 'mix'],
  [/^iTime$/, 'uni.time'],
  [/^iResolution$/, 'uni.resolution'],
  [/^(?:inout|out)$/, 'a reference: thread T&'],
];

/** Rejects an undeclared name. If it belongs to an unsupported feature, the message says so. */
export function refuseUnknown(what: string, { qualifiers, text, at }: Name): never {
  const name = [...qualifiers.filter((qualifier) => qualifier !== 'metal'), text].join('::');
  const feature = UNSUPPORTED.find(([pattern]) => pattern.test(name));
  if (feature) unsupported(`'${name}': ${feature[1]}`, feature[2], at);
  const hint = HINTS.find(([pattern]) => pattern.test(name));
  fail(`unknown ${what} '${name}'${hint ? `: use ${name.replace(...hint)}` : ''}`, at);
}
