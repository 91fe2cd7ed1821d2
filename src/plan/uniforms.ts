/** Plans what a user's shader finds in scope, in the layout of shader/prelude/inputs.wgsl. */

import { sizedParam, valueOf } from '../shader/params';
import type { Program } from '../shader/program';
import {
  bindBuffer,
  bindSampler,
  bindTexture,
  floatWords,
  type PlanBuilder,
  type Size,
} from './builder';
import { convertColor, isLinearized, SRGB, workingSpace } from './color';
import { planDeclaredInputs } from './declared-inputs';
import { TEXTURES, type DirectImage } from './direct';
import { planForSwiftUi } from './sides';
import type { PictureJob, Side } from './job';
import { BufferUsage, type Binding, type TextureSpec } from './plan';

/** Where a shader finds A or B: in a decoded texture, or in samples that it decodes itself. */
export interface ImageSource {
  decoded?: TextureSpec;
  direct?: DirectImage;
}

const sizeAndInverse = ({ width, height }: Size) => [width, height, 1 / width, 1 / height];

function uniformWords({ settings, b }: PictureJob, size: Size): number[] {
  const { time, scale, touch } = settings;
  return [
    ...floatWords([time, scale, ...touch, ...sizeAndInverse(size), ...sizeAndInverse(b ?? size)]),
    ...settings.object_grid,
    ...settings.mesh_grid,
  ];
}

function paramWords({ settings, a }: PictureJob, program: Program, size: Size): number[] {
  const space = program.metal?.isSwiftUi ? SRGB : workingSpace(a, settings.linear);
  const slots = program.params.flatMap((param) => {
    const parts = [valueOf(sizedParam(param, size), settings.params)].flat();
    const value = param.kind === 'color' ? convertColor(parts, SRGB, space) : parts;
    return [...value, 0, 0, 0].slice(0, 4);
  });
  return floatWords(slots);
}

function planTables(builder: PlanBuilder, { metal }: Program): Binding[] {
  if (!metal?.buffered) return [];
  const { words, binding } = metal.buffered;
  const buffer = builder.buffer('tables', 4 * words.length, BufferUsage.storage, words);
  return [bindBuffer(binding, buffer, 'read-only-storage')];
}

/**
 * The bindings for shader/prelude/inputs.wgsl, the parameters, a Metal shader's large arrays, and
 * the declared inputs.
 */
export function planScope(
  builder: PlanBuilder,
  job: PictureJob,
  program: Program,
  { a, b }: Record<Side, ImageSource>,
  size: Size,
): Binding[] {
  const { linear, is_3d, wireframe } = job.settings;
  const switches = [
    isLinearized(job.a, linear),
    is_3d,
    wireframe,
    job.a?.alpha === 'premultiplied',
    ...[job.a, job.b].flatMap((image) => [image?.width ?? 1, image?.height ?? 1]),
    0,
  ];
  const bindImage = (side: Side, { decoded, direct }: ImageSource) =>
    decoded ? [bindTexture(TEXTURES[side].binding, decoded)] : (direct?.bindings ?? []);
  const isSwiftUi = program.metal?.isSwiftUi;
  const convertsB = isSwiftUi && /\b(?:texB|sampleDifference)\b/.test(program.wgsl);
  return [
    bindBuffer(0, builder.uniform('uni', uniformWords(job, size))),
    bindBuffer(1, builder.uniform('params', paramWords(job, program, size))),
    ...bindImage('a', isSwiftUi ? { decoded: planForSwiftUi(builder, job, 'a') } : a),
    ...bindImage('b', convertsB ? { decoded: planForSwiftUi(builder, job, 'b') } : b),
    bindSampler(4),
    bindSampler(18),
    bindBuffer(5, builder.uniform('switches', switches.map(Number))),
    ...planTables(builder, program),
    ...planDeclaredInputs(builder, program.inputs, job.settings.inputs ?? {}, job.a),
  ];
}
