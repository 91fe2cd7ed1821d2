/** Plans the per-pixel maps of SSIM and FLIP, for `compare` and for the shaders that read them. */

import { valueOf } from '../../shader/params';
import type { Program } from '../../shader/program';
import { bindBuffer, bindTexture, PlanBuilder } from '../builder';
import type { Sides } from '../sides';
import type { ImageDescription, MapJob, PictureJob } from '../job';
import { TextureUsage } from '../plan';
import type { Binding, AdapterLimits, Plan, TextureSpec } from '../plan';
import { planReceipt } from '../receipt';
import { planExposures } from './exposures';
import { planOperands } from './operands';
import { planSweep } from './sweep';
import { flipWeights, ssimWeights, type Weights } from './weights';

/** The pixels per degree of a 4K display that is 0.7 m wide, seen from 0.7 m. */
const DEFAULT_PPD = 67.0206;

/** The functions of shader/prelude/maps.wgsl. */
const READERS = [
  { name: 'flipError', metric: 'flip', binding: 7 },
  { name: 'ssimIndex', metric: 'ssim', binding: 8 },
] as const;

const isFloat = (image: ImageDescription | null) => image?.dtype.startsWith('float') ?? false;

function weightsOf({ metric, ppd }: MapJob): Weights {
  return metric === 'ssim' ? ssimWeights() : flipWeights(ppd ?? DEFAULT_PPD);
}

/** If `isKept`, the map is computed once for its images. Otherwise it is computed on every run. */
function planMap(
  builder: PlanBuilder,
  job: MapJob,
  isKept: boolean,
): { map: TextureSpec; sides: Sides } {
  const { a, b, metric } = job;
  const weights = weightsOf(job);
  const size = a ?? b ?? { width: 1, height: 1 };
  const sides = planOperands(builder, job, size, metric === 'flip' ? 'light' : 'stored');
  const isHdr = metric === 'flip' && isFloat(a) && !a?.space.curve;
  const name = isKept ? `${metric} ${job.ppd} of ${sides.a.id} and ${sides.b.id}` : 'map';
  const map = builder.texture(name, size, 'r32float', {
    usage: TextureUsage.storage | TextureUsage.sampled | TextureUsage.copySrc,
    images: [...sides.a.images, ...sides.b.images],
  });
  const fills = isKept ? map.id : undefined;
  const exposures = isHdr ? [planExposures(builder, sides.a, fills)] : [];
  planSweep(builder, {
    metric: isHdr ? 'hdr-flip' : metric,
    weights,
    sides,
    mayBeNonfinite: isFloat(a) || isFloat(b),
    bindings: exposures.map((buffer) => bindBuffer(4, buffer, 'read-only-storage')),
    map,
    fills,
  });
  return { map, sides };
}

export function planMapJob(job: MapJob, limits: AdapterLimits): Plan {
  const builder = new PlanBuilder(limits);
  const { map, sides } = planMap(builder, job, false);
  const { id, width, height } = map;
  return builder.finish({
    sides: { a: sides.a.id, b: sides.b.id },
    output: { texture: id, width, height, channels: 1, dtype: 'float32' },
    receipt: planReceipt(builder),
  });
}

/** The maps that the program reads. FLIP takes the shader's parameter `ppd`, if it has one. */
export function planMapScope(builder: PlanBuilder, job: PictureJob, program: Program): Binding[] {
  const { declarations, params } = program;
  const isCalled = ({ name }: { name: string }) =>
    !declarations.has(name) &&
    [...declarations.values()].some(({ mentions }) => mentions.has(name));
  const param = params.find(({ name, kind }) => name === 'ppd' && kind === 'scalar');
  return READERS.filter(isCalled).map(({ metric, binding }) => {
    const ppd = param && metric === 'flip' ? Number(valueOf(param, job.settings.params)) : null;
    const { map } = planMap(builder, { kind: 'map', a: job.a, b: job.b, metric, ppd }, true);
    return bindTexture(binding, map);
  });
}
