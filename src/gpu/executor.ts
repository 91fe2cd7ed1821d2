/** Runs jobs in the browser. Its counterpart in the kernel is mantis_diff/rendering/executor.py. */

import type { Job, Side } from '../plan/job';
import { USER_MODULE, type Pass, type Plan } from '../plan/plan';
import { diagnose, planJob } from '../plan/planner';
import { ShaderProblem } from '../shader/problem';
import { checked, limitsOf } from './device';
import { CompileFailure, pipelineFor, type Pipeline } from './pipelines';
import { readTexture } from './readback';
import { Resources, type Spare } from './resources';
import { Standby } from './standby';
import { Submits, type Step } from './submits';

/** Gives an image's stored bytes, by its id. */
export type PixelSource = (id: string) => Promise<Uint8Array>;

/** The textures that a run leaves on the GPU. They are valid until the next run starts to draw. */
export interface Drawn {
  plan: Plan;
  output: GPUTexture;
  /**
   * A and B as rgba32float in the working space, each at its own size. A missing image is one white
   * texel. A one-off job may have neither texture.
   */
  a?: GPUTexture;
  b?: GPUTexture;
  /** How many earlier runs did not finish. After one, a label may name new contents. */
  failures: number;
  /** Settles when the GPU is done. If it rejects with a `GpuFailure`, the textures may be wrong. */
  finished: Promise<void>;
}

/** Keeps the resources of its last run, so that a change of setting uploads no pixels. */
export class Executor {
  private readonly resources: Resources;
  private readonly standby: Standby;
  /** The pipelines that have run without an error. */
  private readonly proven = new WeakSet<Pipeline>();
  private generation = 0;
  private failures = 0;
  private compiling = 0;
  private workingAhead: Promise<unknown> | null = null;

  constructor(
    readonly device: GPUDevice,
    private readonly pixels: PixelSource,
  ) {
    this.resources = new Resources(device);
    this.standby = new Standby(this.resources);
  }

  get isCompiling(): boolean {
    return this.compiling > 0;
  }

  /**
   * Submits the job. Only one run may be in progress at a time. A `ShaderProblem` or `LimitProblem`
   * leaves the last run's textures unchanged, and a `GpuFailure` frees them.
   */
  async run(job: Job, spare?: Spare): Promise<Drawn> {
    const plan = planJob(job, limitsOf(this.device));
    const { steps, receipt, pixels } = await this.gather(job, plan, plan.passes);
    const isRepeat = pixels.size === 0 && this.needsNothingNew(plan, steps);
    const draw = (): Drawn => {
      this.resources.prepare(plan, pixels, spare);
      const isDrawn = isRepeat && this.standby.holds(plan);
      if (isDrawn) this.standby.swap(plan);
      const finished = isDrawn ? Promise.resolve() : this.submit(plan, steps, receipt);
      const texture = (id: string) => this.resources.texture(id);
      const [a, b] = [plan.sides.a, plan.sides.b].map((id) => (id ? texture(id) : undefined));
      return {
        plan,
        output: texture(plan.output.texture),
        a,
        b,
        failures: this.failures,
        finished,
      };
    };
    // Waiting for the device's error check takes one animation frame. A run that only repeats
    // earlier work skips the check, and its receipt still shows whether it failed.
    try {
      const drawn = isRepeat ? draw() : await checked(this.device, draw);
      for (const [, pipeline] of steps) this.proven.add(pipeline);
      return drawn;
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

  /**
   * Decodes one of the job's images for a later run. Other runs free the texture unless they list
   * the image as spare. The last run's textures are not changed.
   */
  async decodeAhead(job: Job, side: Side, signal: AbortSignal): Promise<GPUTexture> {
    const plan = planJob(job, limitsOf(this.device));
    const id = plan.sides[side] ?? '';
    const passes = plan.passes.filter(({ fills }) => fills === id);
    const { steps, receipt, pixels } = await this.gather(job, plan, passes, signal);
    signal.throwIfAborted();
    if (steps.length > 0) {
      const textures = plan.textures.filter((spec) => spec.id === id || spec.upload);
      const submitted = checked(this.device, () => {
        this.resources.add({ textures, buffers: plan.buffers }, pixels);
        return { finished: this.submit(plan, steps, receipt) };
      }).catch((error: unknown) => {
        this.resources.keepOnly((held) => !textures.some((spec) => spec.id === held));
        throw error;
      });
      const done = submitted.then(({ finished }) => finished);
      this.workingAhead = done.catch(() => null);
      await done;
    }
    return this.resources.texture(id);
  }

  /**
   * Draws the job off screen, so that a later run of an equal job has nothing left to do. It does so
   * only if a single known pass remains. The last run's textures are not changed.
   */
  async drawAhead(job: Job, signal: AbortSignal): Promise<void> {
    const plan = planJob(job, limitsOf(this.device));
    if (this.standby.holds(plan) || !this.resources.hasAllOf(plan)) return;
    const { steps, receipt } = await this.gather(job, plan, plan.passes, signal);
    signal.throwIfAborted();
    if (steps.length > 1 || !this.needsNothingNew(plan, steps)) return;
    const done = this.standby.draw(plan, async () => {
      const { finished } = await checked(this.device, () => {
        this.resources.add({ textures: [], buffers: plan.buffers }, new Map());
        return { finished: this.submit(plan, steps, receipt) };
      });
      await finished;
    });
    await (this.workingAhead = done.catch(() => this.standby.release()));
  }

  /** Whether the texture with this label exists and has been filled. */
  holds(label: string): boolean {
    return this.resources.filled.has(label);
  }

  /** Hands over a texture of the last run, which the caller must then destroy. */
  giveUp(texture: GPUTexture): void {
    this.resources.giveUp(texture);
  }

  /**
   * Frees all GPU memory, and aborts a run that has not drawn yet. The executor can still be used.
   */
  release(): void {
    this.generation++;
    this.resources.keepOnly(() => false);
    this.standby.release();
  }

  private needsNothingNew(plan: Plan, steps: readonly Step[]): boolean {
    return this.resources.hasAllOf(plan) && steps.every(([, one]) => this.proven.has(one));
  }

  /** Gets the pipelines and pixels for the passes that still have to run. */
  private async gather(job: Job, plan: Plan, wanted: readonly Pass[], signal?: AbortSignal) {
    const generation = this.generation;
    // Wait for work ahead that is in progress, because it may fail and leave its texture unfilled.
    if (this.workingAhead) await this.workingAhead;
    signal?.throwIfAborted();
    const passes = wanted.filter(({ fills }) => !fills || !this.resources.filled.has(fills));
    const [steps, receipt, pixels] = await Promise.all([
      Promise.all(passes.map(async (pass) => [pass, await this.compile(job, plan, pass)] as const)),
      this.compile(job, plan, plan.receipt.pass),
      this.fetchMissing(plan, passes),
    ]);
    if (generation !== this.generation) throw new DOMException('Released.', 'AbortError');
    return { steps, receipt, pixels };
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
    finished.catch(() => {
      filled.clear();
      this.failures++;
    });
    return finished;
  }
}
