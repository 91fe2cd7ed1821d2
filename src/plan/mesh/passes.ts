/**
 * Plans a mesh shader. WebGPU has no mesh shaders, so compute passes write the geometry and
 * indirect draws render it. Only the GPU knows the number of groups, so the plan has enough batches
 * for the largest possible number. The batches share one buffer, and an unused batch draws nothing.
 */

import { link } from '../../shader/link';
import { pixelsPerSubmit } from '../bands';
import { bindBuffer } from '../builder';
import type { Scene } from '../picture';
import {
  BufferUsage,
  LimitProblem,
  Stage,
  TEXEL_BYTES,
  TextureUsage,
  USER_MODULE,
  type Binding,
  type ComputePass,
  type RenderPass,
  type TextureSpec,
} from '../plan';
import { meshLibraryOf, type MeshLibrary } from './library';

const ENTRY_POINTS = ['objects', 'number_groups', 'meshes', 'pull', 'paint'];
const BATCH_BYTES = 32 * 2 ** 20;
const MAX_DISPATCH = 65535;
const DISPATCH_BYTES = 12;
const DRAW_BYTES = 20;
const SAMPLES = 4;
const MAX_MULTISAMPLED_PIXELS = Math.floor((2 ** 31 - 1) / SAMPLES / TEXEL_BYTES.rgba16float);

/**
 * The most groups for each object: 1024 (as in Metal) for up to 16 objects, 256 for 64 objects, and
 * never fewer than 64.
 */
function groupLimit(objects: number): number {
  return Math.max(64, Math.min(1024, Math.floor(16384 / objects)));
}

interface Canvas {
  /** Holds the picture after the last draw. */
  drawn: TextureSpec;
  pass(
    isFirst: boolean,
    isLast: boolean,
  ): Pick<RenderPass, 'pipeline' | 'targets' | 'clear' | 'depth'>;
}

function planCanvas({ builder, job, size, clear }: Scene, { corners }: MeshLibrary): Canvas {
  const { is_3d, antialias, wireframe } = job.settings;
  if (antialias && size.width * size.height > MAX_MULTISAMPLED_PIXELS) {
    throw new LimitProblem(
      `The output is ${size.width} x ${size.height}, and antialias works up to ` +
        `${Math.floor(MAX_MULTISAMPLED_PIXELS / 1e6)} megapixels. Turn it off, or set a smaller size.`,
    );
  }
  // rgba32float cannot be multisampled.
  const format = antialias ? 'rgba16float' : 'rgba32float';
  const attachment = { usage: TextureUsage.target, sampleCount: antialias ? SAMPLES : 1 };
  const drawn = builder.texture('drawn', size, format);
  const target = antialias ? builder.texture('multisampled', size, format, attachment) : drawn;
  const depth = is_3d ? builder.texture('depth', size, 'depth32float', attachment) : undefined;
  const isLines = corners === 2 || (corners === 3 && wireframe);
  const pipeline: RenderPass['pipeline'] = {
    vertex: { entryPoint: 'mantis_pull' },
    fragment: { entryPoint: 'mantis_paint', targets: [{ format }] },
    primitive: {
      topology: isLines ? 'line-list' : 'triangle-list',
      cullMode: is_3d && corners === 3 ? 'back' : 'none',
      frontFace: 'ccw',
    },
    depthStencil: depth && {
      format: 'depth32float',
      depthWriteEnabled: true,
      depthCompare: 'less',
    },
    multisample: { count: attachment.sampleCount },
  };
  return {
    drawn,
    pass: (isFirst, isLast) => ({
      pipeline,
      targets: [{ texture: target.id, resolveInto: antialias && isLast ? drawn.id : undefined }],
      clear: isFirst ? clear : null,
      depth: depth?.id,
    }),
  };
}

/** Adds the passes of all three stages, and returns the float texture that they draw. */
export function planMesh(scene: Scene): TextureSpec {
  const { builder, job } = scene;
  const mesh = meshLibraryOf(job.settings.shader);
  const roots = ENTRY_POINTS.map((name) => `mantis_${name}`);
  const { code } = link([...scene.libraries, ...mesh.libraries], roots, mesh.program);
  const module = builder.module(USER_MODULE, code);

  const [columns, rows] = job.settings.object_grid;
  const objects = columns * rows;
  const groupsPerObject = Math.min(mesh.mostGroups, groupLimit(objects));
  const groups = objects * groupsPerObject;
  const groupsPerBatch = Math.min(groups, Math.floor(BATCH_BYTES / mesh.slotBytes), MAX_DISPATCH);
  const batches = Math.ceil(groups / groupsPerBatch);

  const { storage, indirect } = BufferUsage;
  const payloads = builder.buffer('payloads', objects * mesh.payloadBytes, storage);
  const scheduleBytes = batches * DISPATCH_BYTES + 4 * objects;
  const schedule = builder.buffer('schedule', scheduleBytes, storage | indirect);
  const draws = builder.buffer('draws', batches * DRAW_BYTES, storage | indirect);
  const geometry = builder.buffer('geometry', groupsPerBatch * mesh.slotBytes, storage);
  const bindPayloads = bindBuffer(11, payloads, 'storage');
  const bindSchedule = bindBuffer(12, schedule, 'storage');
  const bindDraws = bindBuffer(14, draws, 'storage');
  const canvas = planCanvas(scene, mesh);
  const pixels = pixelsPerSubmit(scene.program, 'fragmentMesh');

  for (let batch = 0; batch < batches; batch++) {
    const words = [batch, batches, groupsPerBatch, groupsPerObject];
    const numbers = builder.buffer(`batch ${batch}`, 4 * words.length, storage, words);
    const shared = [...scene.bindings, bindBuffer(10, numbers, 'read-only-storage')];
    const compute = (label: string, workgroups: ComputePass['workgroups'], own: Binding[]) => {
      const pipeline = { entryPoint: `mantis_${label}` };
      const bindings = [...shared, ...own];
      const startsSubmit = batch > 0;
      builder.add({ kind: 'compute', label, module, pipeline, bindings, workgroups, startsSubmit });
    };
    if (batch === 0) {
      compute('objects', [columns, rows, 1], [bindPayloads, bindSchedule]);
      compute('number_groups', [1, 1, 1], [bindSchedule, bindDraws]);
    }
    compute('meshes', { buffer: schedule.id, offset: batch * DISPATCH_BYTES }, [
      bindPayloads,
      bindBuffer(13, schedule, 'read-only-storage', Stage.compute),
      bindDraws,
      bindBuffer(15, geometry, 'storage'),
    ]);
    const fragments: RenderPass = {
      kind: 'render',
      label: 'fragments',
      module,
      bindings: [
        ...shared,
        bindBuffer(16, draws, 'read-only-storage'),
        bindBuffer(17, geometry, 'read-only-storage'),
      ],
      vertices: { buffer: draws.id, offset: batch * DRAW_BYTES },
      ...canvas.pass(batch === 0, batch === batches - 1),
    };
    builder.draw(fragments, scene.size, pixels);
  }
  return canvas.drawn;
}
