/** Gets the best available pictures for a job, and says why if they are not the ones asked for. */

import type { PictureJob } from '../../plan/job';
import { parseInputs } from '../../shader/inputs';
import { KernelFailure, type Host } from '../host';
import { unlessFaulty } from '../unless-faulty';
import { failure, isAbort, NOTHING, type Drawing, type Problem } from './drawing';
import { LastGood } from './last-good';
import { NO_PICTURES, type Pictures, type PictureSource, type Tile, type TileJob } from './picture';
import { SourceChoice } from './source-choice';
import { suspect } from './suspects';
import { Verdicts, type OnCompiled } from './verdicts';

const SURELY_DRAWN_SIDE = 8192;

export interface RendererListener {
  compiled: OnCompiled;
  /** Called when the device is lost. The last pictures are lost with it. */
  lost(): void;
}

export class Renderer {
  private readonly choice: SourceChoice;
  private readonly verdicts: Verdicts;
  private readonly lastGood: LastGood;
  /** What was submitted and is not yet known to have finished. */
  private running: { job: PictureJob; pictures?: Pictures } | null = null;

  constructor(
    private readonly host: Host,
    private readonly listener: RendererListener,
    private readonly signal: AbortSignal,
  ) {
    this.choice = new SourceChoice(host, (device) => this.recover(device), signal);
    this.verdicts = new Verdicts(listener.compiled);
    this.lastGood = new LastGood(host);
  }

  get source(): PictureSource | null {
    return this.choice.source;
  }

  /** Why the kernel renders, if it does. */
  get reason(): string | null {
    return this.choice.reason;
  }

  /** Whether the browser's GPU has all that it needs for a job, and has not finished it yet. */
  get isOnGpu(): boolean {
    const { source, running } = this;
    return source?.kind === 'gpu' && (!source.isSteady || running?.pictures !== undefined);
  }

  /** Gets A and B ahead of the output if the kernel renders, because its renderer starts slowly. */
  async preview(job: PictureJob): Promise<Drawing> {
    for (const image of this.source ? [] : [job.a, job.b]) {
      // Fetch the pixels while the device opens, unless the image may be too large for the device.
      if (!image || Math.max(image.width, image.height) > SURELY_DRAWN_SIDE) continue;
      this.host.pixels(image.id).catch(() => null);
    }
    const source = await this.choice.opened;
    if (source.kind === 'gpu') return NOTHING;
    // `render` will meet the same failure, and explain it.
    return { ...NOTHING, pictures: await source.renderImages(job).catch(() => NO_PICTURES) };
  }

  /** Renders one job at a time. Call `confirm` after each. It rejects only with an AbortError. */
  async render(job: PictureJob): Promise<Drawing> {
    const { verdicts } = this;
    const { shader } = job.settings;
    const absence = this.host.state.absences?.a ?? this.host.state.absences?.b;
    const source = await this.choice.opened;
    this.signal.throwIfAborted();
    // A shader reads a missing image as white, and its output would look like a real difference.
    if (absence) return this.drawWithoutShader(source, job, { kind: 'absence', message: absence });
    verdicts.followInputs(job);
    let problem = this.awaitedInput(job) ?? verdicts.problemOf(shader);
    try {
      if (!problem) {
        const drawing = await verdicts.judge(shader, this.run(source, job));
        if (drawing) return drawing;
        problem = verdicts.problemOf(shader);
      }
      const standIn = this.lastGood.standInFor(job);
      if (!this.awaitedInput(standIn) && !verdicts.problemOf(standIn.settings.shader)) {
        return { ...(await this.run(source, standIn)), problem };
      }
    } catch (error) {
      if (isAbort(error)) throw error;
      problem ??= failure(error);
    }
    return this.drawWithoutShader(source, job, problem);
  }

  /** Records that the last pictures reached the screen, so their shader is safe to run. */
  confirm(): void {
    const { job, pictures } = this.running ?? {};
    this.running = null;
    if (!job || !pictures) return;
    this.lastGood.keep(job, pictures);
    this.choice.confirm();
  }

  /** Call it between `confirm` and the next `render`. */
  async renderTile(tileJob: TileJob): Promise<Tile> {
    const source = await this.choice.opened;
    // A shader may loop for ever on just one of the candidates.
    const running = tileJob.shows === 'output' ? { job: tileJob.job } : null;
    this.running = running;
    try {
      return await source.renderTile(tileJob);
    } finally {
      // If the pair's own run was dropped, that is reported when the pair is painted.
      await source.finished().catch(() => null);
      if (this.running === running) this.running = null;
    }
  }

  release(): void {
    const { source, running } = this;
    source?.release();
    if (source?.kind === 'gpu') this.lastGood.dropPictures();
    // A shader that finishes is no longer a suspect, even though its output is never shown.
    void source?.finished().then(() => {
      if (this.running === running) this.running = null;
    });
  }

  /**
   * A shader that was typed in this view names its inputs before the kernel has looked for them.
   */
  private awaitedInput({ settings: { shader, inputs = {} } }: PictureJob): Problem | null {
    const declared = shader.includes('@input') ? unlessFaulty(() => parseInputs(shader)) : null;
    const awaited = declared?.find(({ name }) => !Object.hasOwn(inputs, name));
    if (!awaited || !this.host.can('renderAnyShader')) return null;
    return {
      kind: 'delay',
      message: `Waiting for the kernel to read the input "${awaited.name}".`,
    };
  }

  private async run(source: PictureSource, job: PictureJob): Promise<Drawing> {
    const running: typeof this.running = { job };
    this.running = running;
    running.pictures = await source.render(job);
    return { ...NOTHING, pictures: running.pictures, settings: job.settings };
  }

  /** The kernel's last pictures if they are of the same images, and otherwise only A and B. */
  private async drawWithoutShader(source: PictureSource, job: PictureJob, problem: Problem | null) {
    if (source !== this.source) return NOTHING;
    const last = source.kind === 'kernel' && this.lastGood.drawingFor(job);
    if (last) return { ...last, problem };
    try {
      return { ...NOTHING, pictures: await source.renderImages(job), problem };
    } catch (error) {
      if (isAbort(error)) throw error;
      if (!(error instanceof KernelFailure)) this.release();
      return { ...NOTHING, problem: problem ?? failure(error) };
    }
  }

  private recover(lost: GPUDevice): void {
    if (this.running) suspect(this.running.job.settings.shader, lost);
    this.release();
    this.running = null;
    this.verdicts.forget();
    this.choice.replace();
    this.listener.lost();
  }
}
