/** Plans a user's shader over two images. */

import { declareUnmapped } from '../shader/colormaps';
import { declaredLegend } from '../shader/legend';
import { link } from '../shader/link';
import { readProgram, type Program } from '../shader/program';
import { pixelsPerSubmit } from './bands';
import { bindTexture, PlanBuilder, type Size } from './builder';
import { convertColor, declareSpaceOfA, isLinearized, storedSpace, workingSpace } from './color';
import { planDirect } from './direct';
import { planSide } from './sides';
import type { DType, ImagePair, PictureJob, RenderSettings, Rgba, Side } from './job';
import { planMapScope } from './maps/maps';
import { planMesh } from './mesh/passes';
import { USER_MODULE, type Binding, type AdapterLimits, type Plan, type TextureSpec } from './plan';
import { planReceipt } from './receipt';
import { planScope, type ImageSource } from './uniforms';
import cover from './wgsl/cover.wgsl';
import encode from './wgsl/encode.wgsl';
import unitCurves from './wgsl/unit-curves.wgsl';

const OUTPUT_FORMATS = {
  uint8: 'rgba8unorm',
  uint16: 'rgba16uint',
  float16: 'rgba16uint',
  float32: 'rgba32float',
} as const;

/** What the parts of a picture's plan share. */
export interface Scene {
  builder: PlanBuilder;
  job: PictureJob;
  program: Program;
  size: Size;
  /** What the user's code has in scope. */
  bindings: readonly Binding[];
  /** The libraries that those bindings and the prelude need. */
  libraries: readonly string[];
  /** In the working space. */
  clear: Rgba;
}

export function outputSize({ a, b }: ImagePair, { size }: Pick<RenderSettings, 'size'>): Size {
  if (size) return { width: size[0], height: size[1] };
  const { width, height } = a ?? b ?? { width: 512, height: 512 };
  return { width, height };
}

/** Adds the pass that writes `dtype` samples, from the user's `main` or from what was `drawn`. */
function planSamples(scene: Scene, name: string, dtype: DType, drawn?: TextureSpec): TextureSpec {
  const { builder, job } = scene;
  const format = OUTPUT_FORMATS[dtype];
  const source = drawn ? 'mantis_load_drawn' : 'mantis_run_main';
  const declarations = `const mantis_may_linearize = ${isLinearized(job.a, true)};
alias mantis_Samples = ${format.endsWith('uint') ? 'vec4u' : 'vec4f'};
fn mantis_color_at(position: vec4f) -> vec4f { return ${source}(position); }
fn mantis_encode(color: vec4f) -> mantis_Samples { return mantis_to_${dtype}(color); }`;
  const libraries = [...scene.libraries, cover, unitCurves, encode, declarations];
  const { code } = link(
    libraries,
    ['mantis_cover', 'mantis_shade'],
    drawn ? undefined : scene.program,
  );
  const module = builder.module(drawn ? 'encode' : USER_MODULE, code);
  const bindings = drawn ? [...scene.bindings, bindTexture(6, drawn)] : scene.bindings;
  const texture = builder.texture(name, scene.size, format);
  const clear = !drawn && scene.program.discards ? scene.clear : null;
  const pixels = drawn ? undefined : pixelsPerSubmit(scene.program, 'main');
  builder.cover({ label: module, module, bindings }, 'mantis_shade', [texture], clear, pixels);
  return texture;
}

function planOutput(scene: Scene, dtype: DType): TextureSpec {
  if (scene.program.isMesh) return planSamples(scene, 'output', dtype, planMesh(scene));
  // A shader that covers every pixel writes its samples in the same pass.
  if (!scene.program.discards || dtype === 'float32') return planSamples(scene, 'output', dtype);
  return planSamples(scene, 'output', dtype, planSamples(scene, 'drawn', 'float32'));
}

/**
 * A software adapter runs both sides of a branch. So a switch is declared as a constant if it can
 * never change: in a one-off job, or if A has no curve that `linear` could remove.
 */
function declareFixedSwitches({ a, settings, isOneOff }: PictureJob): string[] {
  if (!isOneOff && isLinearized(a, true)) return [];
  return [`fn mantis_is_linearized() -> bool { return ${isLinearized(a, settings.linear)}; }`];
}

export function planPicture(job: PictureJob, limits: AdapterLimits): Plan {
  const { a, settings } = job;
  const program = readProgram(settings.shader);
  const builder = new PlanBuilder(limits);
  const size = outputSize(job, settings);
  const planSource = (side: Side): ImageSource => {
    const direct = planDirect(builder, job, side, size);
    return direct ? { direct } : { decoded: planSide(builder, job, side, settings.linear) };
  };
  const sources = { a: planSource('a'), b: planSource('b') };
  builder.requireFit('The output', size);
  const unmapped = job.isUnmapped ? declaredLegend(settings.shader) : null;
  const scene: Scene = {
    builder,
    job,
    program,
    size,
    bindings: [
      ...planScope(builder, job, program, sources, size),
      ...planMapScope(builder, job, program),
    ],
    libraries: [
      ...(unmapped ? [declareUnmapped(unmapped.name)] : []),
      declareSpaceOfA(a),
      ...declareFixedSwitches(job),
      ...Object.values(sources).flatMap(({ direct }) => direct?.libraries ?? []),
    ],
    clear: convertColor(settings.clear_color, storedSpace(a), workingSpace(a, settings.linear)),
  };
  const dtype = job.dtype ?? a?.dtype ?? 'uint8';
  return builder.finish({
    sides: { a: sources.a.decoded?.id, b: sources.b.decoded?.id },
    output: { texture: planOutput(scene, dtype).id, ...size, channels: 4, dtype },
    receipt: planReceipt(builder),
  });
}
