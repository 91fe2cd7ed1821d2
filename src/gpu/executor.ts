/** Runs jobs in the browser. Its counterpart in the kernel is mantis_diff/rendering/executor.py. */

import type { Job } from '../plan/job';
import { USER_MODULE, type Pass, type Plan } from '../plan/plan';
import { diagnose, planJob } from '../plan/planner';
import { ShaderProblem } from '../shader/problem';
import { checked, limitsOf } from './device';
import { CompileFailure, pipelineFor, type Pipeline } from './pipelines';
import { readTexture } from './readback';
import { Resources, type Spare } from './resources';
import { Submits, type Step } from './submits';

/** Gives an image's stored bytes, by its id. */
export type PixelSource = (id: string) => Promise<Uint8Array>;

/** What a run leaves on the GPU. It lasts until the next run that gets as far as drawing. */
export interface Drawn {
  plan: Plan;
  output: GPUTexture;
  /**
   * rgba32float, in the working space, each at its own size; one white texel if missing. A
   * one-off job may leave none.
   */
  a?: GPUTexture;
  b?: GPUTexture;
  /** Settles when the GPU is done. After a `GpuFailure` here, the textures are not to be trusted. */
  finished: Promise<void>;
}

/** Holds the resources of its last run, so that a changed setting moves no pixels. */
export class Executor {
  private readonly resources: Resources;
  private generation = 0;
  private compiling = 0;

  constructor(
    readonly device: GPUDevice,
    private readonly pixels: PixelSource,
  ) {
    this.resources = new Resources(device);
  }

  get isCompiling(): boolean {
    return this.compiling > 0;
  }

  /**
   * Submits the job; one run at a time. A `ShaderProblem` or `LimitProblem` leaves the last run's
   * textures as they were; a `GpuFailure` frees them.
   */
  async run(job: Job, spare?: Spare): Promise<Drawn> {
    const generation = this.generation;
    const plan = planJob(job, limitsOf(this.device));
    const passes = plan.passes.filter(({ fills }) => !fills || !this.resources.filled.has(fills));
    const [steps, receipt, pixels] = await Promise.all([
      Promise.all(passes.map(async (pass) => [pass, await this.compile(job, plan, pass)] as const)),
      this.compile(job, plan, plan.receipt.pass),
      this.fetchMissing(plan, passes),
    ]);
    if (generation !== this.generation) throw new DOMException('Released.', 'AbortError');
    try {
      return await checked(this.device, () => {
        this.resources.prepare(plan, pixels, spare);
        const finished = this.submit(plan, steps, receipt);
        const texture = (id: string) => this.resources.texture(id);
        const { sides, output } = plan;
        return {
          plan,
          output: texture(output.texture),
          a: sides.a ? texture(sides.a) : undefined,
          b: sides.b ? texture(sides.b) : undefined,
          finished,
        };
      });
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Runs the job and reads its output back. */
  async capture(
    job: Job,
    spare?: Spare,
  ): Promise<{ output: Plan['output']; bytes: Uint8Array<ArrayBuffer> }> {
    const { plan, output, finished } = await this.run(job, spare);
    const [bytes] = await Promise.all([readTexture(this.device, output), finished]);
    return { output: plan.output, bytes };
  }

  /** Hands over a texture of the last run, which the caller must then destroy. */
  giveUp(texture: GPUTexture): void {
    this.resources.giveUp(texture);
  }

  /** Frees all GPU memory, and aborts a run that has yet to draw. It can run again afterwards. */
  release(): void {
    this.generation++;
    this.resources.keepOnly(new Set());
  }

  private async compile(job: Job, plan: Plan, pass: Pass): Promise<Pipeline> {
    const code = plan.modules[pass.module] ?? '';
    this.compiling++;
    try {
      return await pipelineFor(this.device, pass, code);
    } catch (error) {
      if (!(error instanceof CompileFailure) || error.module !== USER_MODULE) throw error;
      if (job.kind !== 'picture') throw error;
      const diagnostic = diagnose(job.settings.shader, code, error.found);
      throw new ShaderProblem(diagnostic.message, diagnostic);
    } finally {
      this.compiling--;
    }
  }

  private async fetchMissing(plan: Plan, passes: readonly Pass[]) {
    const bound = new Set(passes.flatMap(({ bindings }) => bindings.map(({ id }) => id)));
    const ids = plan.textures.flatMap(({ id, upload }) =>
      upload && bound.has(id) && !this.resources.filled.has(id) ? [upload] : [],
    );
    return new Map(await Promise.all(ids.map(async (id) => [id, await this.pixels(id)] as const)));
  }

  private submit(plan: Plan, steps: readonly Step[], receipt: Pipeline): Promise<void> {
    const { filled } = this.resources;
    const submits = new Submits(this.device, this.resources, plan.receipt, receipt);
    steps.forEach((step) => submits.add(step));
    for (const [{ fills }] of steps) if (fills) filled.add(fills);
    const finished = submits.finish();
    finished.catch(() => filled.clear());
    return finished;
  }
}
