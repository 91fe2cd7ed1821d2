/** Runs jobs in the browser. Its twin in the kernel is mantis_diff/rendering/executor.py. */

import type { Job } from '../plan/job';
import { USER_MODULE, type ComputePass, type Pass, type Plan, type RenderPass } from '../plan/plan';
import { diagnose, planJob } from '../plan/planner';
import { ShaderProblem } from '../shader/problem';
import { checked, limitsOf } from './device';
import { CompileFailure, pipelineFor, type Pipeline } from './pipelines';
import { readTexture } from './readback';
import { Resources } from './resources';

/** Gives an image's stored bytes, by its id. */
export type PixelSource = (id: string) => Promise<Uint8Array>;

/** What a run leaves on the GPU. It lasts until the next run that gets as far as drawing. */
export interface Drawn {
  plan: Plan;
  output: GPUTexture;
  /** rgba32float, in the working space, each at its own size; one white texel if missing. */
  a: GPUTexture;
  b: GPUTexture;
}

/** Holds the resources of its last run, so that a changed setting moves no pixels. */
export class Executor {
  private readonly resources: Resources;
  private generation = 0;

  constructor(
    readonly device: GPUDevice,
    private readonly pixels: PixelSource,
  ) {
    this.resources = new Resources(device);
  }

  /**
   * Submits the job; one run at a time. A `ShaderProblem` or `LimitProblem` leaves the last run's
   * textures as they were; a `GpuFailure` frees them.
   */
  async run(job: Job): Promise<Drawn> {
    const generation = this.generation;
    const plan = planJob(job, limitsOf(this.device));
    const passes = plan.passes.filter(({ fills }) => !fills || !this.resources.filled.has(fills));
    const [steps, pixels] = await Promise.all([
      Promise.all(passes.map(async (pass) => [pass, await this.compile(job, plan, pass)] as const)),
      this.fetchMissing(plan),
    ]);
    if (generation !== this.generation) throw new DOMException('Released.', 'AbortError');
    try {
      return await checked(this.device, () => {
        this.resources.prepare(plan, pixels);
        this.submit(steps);
        const texture = (id: string) => this.resources.texture(id);
        const { inputs, output } = plan;
        return {
          plan,
          output: texture(output.texture),
          a: texture(inputs.a),
          b: texture(inputs.b),
        };
      });
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Runs the job and reads its output back. */
  async capture(job: Job): Promise<{ output: Plan['output']; bytes: Uint8Array<ArrayBuffer> }> {
    const { plan, output } = await this.run(job);
    return { output: plan.output, bytes: await readTexture(this.device, output) };
  }

  /** Frees all GPU memory, and aborts a run that has yet to draw. It can run again afterwards. */
  release(): void {
    this.generation++;
    this.resources.keepOnly(new Set());
  }

  private async compile(job: Job, plan: Plan, pass: Pass): Promise<Pipeline> {
    const code = plan.modules[pass.module] ?? '';
    try {
      return await pipelineFor(this.device, pass, code);
    } catch (error) {
      if (!(error instanceof CompileFailure) || error.module !== USER_MODULE) throw error;
      if (job.kind !== 'picture') throw error;
      const diagnostic = diagnose(job.settings.shader, code, error.found);
      throw new ShaderProblem(diagnostic.message, diagnostic);
    }
  }

  private async fetchMissing(plan: Plan): Promise<Map<string, Uint8Array>> {
    const ids = plan.textures.flatMap(({ id, upload }) =>
      upload && !this.resources.filled.has(id) ? [upload] : [],
    );
    return new Map(await Promise.all(ids.map(async (id) => [id, await this.pixels(id)] as const)));
  }

  private submit(steps: readonly (readonly [Pass, Pipeline])[]): void {
    const encoder = this.device.createCommandEncoder({ label: 'plan' });
    for (const [pass, pipeline] of steps) {
      const group = this.device.createBindGroup({
        label: pass.label,
        layout: pipeline.getBindGroupLayout(0),
        entries: pass.bindings.map(({ id, layout }) => ({
          binding: layout.binding,
          resource: this.resources.binding(id),
        })),
      });
      if (pass.kind === 'compute')
        this.dispatch(encoder, pass, pipeline as GPUComputePipeline, group);
      else this.draw(encoder, pass, pipeline as GPURenderPipeline, group);
      if (pass.fills) this.resources.filled.add(pass.fills);
    }
    this.device.queue.submit([encoder.finish()]);
  }

  private dispatch(
    encoder: GPUCommandEncoder,
    { label, workgroups }: ComputePass,
    pipeline: GPUComputePipeline,
    group: GPUBindGroup,
  ): void {
    const pass = encoder.beginComputePass({ label });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    if ('buffer' in workgroups) {
      pass.dispatchWorkgroupsIndirect(this.resources.buffer(workgroups.buffer), workgroups.offset);
    } else pass.dispatchWorkgroups(...workgroups);
    pass.end();
  }

  private draw(
    encoder: GPUCommandEncoder,
    { label, targets, clear, depth, vertices }: RenderPass,
    pipeline: GPURenderPipeline,
    group: GPUBindGroup,
  ): void {
    const view = (id: string) => this.resources.texture(id).createView();
    const loadOp = clear ? 'clear' : 'load';
    const pass = encoder.beginRenderPass({
      label,
      colorAttachments: targets.map(({ texture, resolveInto }) => ({
        view: view(texture),
        resolveTarget: resolveInto ? view(resolveInto) : undefined,
        clearValue: clear ? [...clear] : undefined,
        loadOp,
        storeOp: 'store' as const,
      })),
      depthStencilAttachment: depth
        ? { view: view(depth), depthClearValue: 1, depthLoadOp: loadOp, depthStoreOp: 'store' }
        : undefined,
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    if (typeof vertices === 'number') pass.draw(vertices);
    else pass.drawIndirect(this.resources.buffer(vertices.buffer), vertices.offset);
    pass.end();
  }
}
