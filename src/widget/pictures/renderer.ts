/** Gets the best frame that can be had for a job, and says why if it is not the one asked for. */

import { NoWebGpu, sharedDevice } from '../../gpu/device';
import type { ImagePair, PictureJob, RenderSettings } from '../../plan/job';
import { ShaderProblem, type Diagnostic } from '../../shader/problem';
import { reasonOf } from '../reason';
import { KernelFailure, type Host } from '../host';
import { NO_PICTURES, type Pictures, type PictureSource } from './picture';
import { GpuSource } from './gpu-source';
import { KernelSource } from './kernel-source';
import { isSuspect, suspect } from './suspects';

const MAX_LOSSES_IN_A_ROW = 3;
const SURELY_DRAWN_SIDE = 8192;
const SUSPECTED =
  'The GPU device was lost while this shader ran, so it is not run again unless you ask. ' +
  'Look for a loop that never ends.';

export type Problem =
  { kind: 'shader'; diagnostic: Diagnostic } | { kind: 'failure' | 'delay'; message: string };

export interface Drawing {
  pictures: Pictures;
  /** The settings that drew the frame's output. */
  settings: RenderSettings | null;
  problem: Problem | null;
}

export const NOTHING: Drawing = { pictures: NO_PICTURES, settings: null, problem: null };

export interface RendererListener {
  /** A new text was compiled. */
  compiled(shader: string, diagnostics: readonly Diagnostic[]): void;
  /** The device is gone, and with it the last frame. */
  lost(): void;
}

export const isAbort = (error: unknown) =>
  error instanceof DOMException && error.name === 'AbortError';

export const failure = (error: unknown): Problem => ({ kind: 'failure', message: reasonOf(error) });

export const haveSameImages = (one: ImagePair, other: ImagePair) =>
  one.a?.id === other.a?.id && one.b?.id === other.b?.id;

/** What last drew, for all views of a widget: one that opens after an error shows it too. */
const lastGood = new WeakMap<Host, RenderSettings>();

export class Renderer {
  /** Null until it is open, and again after a lost device. */
  source: PictureSource | null = null;
  /** Why the kernel renders, if it does. */
  reason: string | null = null;
  private opening: Promise<PictureSource>;
  private verdict: { shader: string; diagnostic: Diagnostic | null } | null = null;
  private good: { job: PictureJob; pictures: Pictures } | null = null;
  /** What was submitted and is not yet known to have finished. */
  private running: { job: PictureJob; pictures?: Pictures } | null = null;
  private losses = 0;

  constructor(
    private readonly host: Host,
    private readonly listener: RendererListener,
    private readonly signal: AbortSignal,
  ) {
    this.opening = this.open();
  }

  /** Whether the browser's GPU has all it needs for a frame, and has yet to finish it. */
  get isOnGpu(): boolean {
    const { source, running } = this;
    return source?.kind === 'gpu' && (!source.isSteady || running?.pictures !== undefined);
  }

  /** A and B, where they can be had well before the output: the kernel's renderer starts slowly. */
  async preview(job: PictureJob): Promise<Drawing> {
    for (const image of this.source ? [] : [job.a, job.b]) {
      // The pixels travel while the device opens, if any device can draw them.
      if (!image || Math.max(image.width, image.height) > SURELY_DRAWN_SIDE) continue;
      this.host.pixels(image.id).catch(() => null);
    }
    const source = await this.opening;
    if (source.kind === 'gpu') return NOTHING;
    // `render` will meet the same failure, and explain it.
    return { ...NOTHING, pictures: await source.renderInputs(job).catch(() => NO_PICTURES) };
  }

  /** One at a time, each followed by `confirm`. It rejects only with an AbortError. */
  async render(job: PictureJob): Promise<Drawing> {
    const source = await this.opening;
    this.signal.throwIfAborted();
    let problem = this.knownProblem(job.settings.shader);
    try {
      if (!problem) {
        const drawing = await this.attempt(source, job);
        if (drawing) return drawing;
        problem = this.knownProblem(job.settings.shader);
      }
      const { shader, params } = lastGood.get(this.host) ?? job.settings;
      const standIn = { ...job, settings: { ...job.settings, shader, params } };
      if (!this.knownProblem(shader)) return { ...(await this.run(source, standIn)), problem };
    } catch (error) {
      if (isAbort(error)) throw error;
      problem ??= failure(error);
    }
    return this.drawLastGood(source, job, problem);
  }

  /** Tells that the last frame has reached the screen, and so did no harm. */
  confirm(): void {
    const { job, pictures } = this.running ?? {};
    this.running = null;
    if (!job || !pictures) return;
    this.good = { job, pictures };
    lastGood.set(this.host, job.settings);
    this.losses = 0;
  }

  release(): void {
    const { source, running, good } = this;
    source?.release();
    if (good && source?.kind === 'gpu') good.pictures = NO_PICTURES;
    // A shader that ends is cleared, though its frame is never shown.
    void source?.finished().then(() => {
      if (this.running === running) this.running = null;
    });
  }

  private knownProblem(shader: string): Problem | null {
    if (isSuspect(shader)) return { kind: 'failure', message: SUSPECTED };
    const diagnostic = this.verdict?.shader === shader && this.verdict.diagnostic;
    return diagnostic ? { kind: 'shader', diagnostic } : null;
  }

  /** Null if the shader does not compile. */
  private async attempt(source: PictureSource, job: PictureJob): Promise<Drawing | null> {
    const { shader } = job.settings;
    let drawing: Drawing | null = null;
    let diagnostic: Diagnostic | null = null;
    try {
      drawing = await this.run(source, job);
    } catch (error) {
      if (!(error instanceof ShaderProblem)) throw error;
      diagnostic = error.diagnostic;
    }
    if (diagnostic || this.verdict?.shader !== shader) {
      this.listener.compiled(shader, diagnostic ? [diagnostic] : []);
    }
    this.verdict = { shader, diagnostic };
    return drawing;
  }

  private async run(source: PictureSource, job: PictureJob): Promise<Drawing> {
    const running: typeof this.running = { job };
    this.running = running;
    running.pictures = await source.render(job);
    return { pictures: running.pictures, settings: job.settings, problem: null };
  }

  /** With no shader that runs: the kernel's last frame if it still fits, or else A and B alone. */
  private async drawLastGood(source: PictureSource, job: PictureJob, problem: Problem | null) {
    const { good } = this;
    if (source !== this.source) return NOTHING;
    if (source.kind === 'kernel' && good?.pictures.output && haveSameImages(good.job, job)) {
      return { pictures: good.pictures, settings: good.job.settings, problem };
    }
    try {
      return { pictures: await source.renderInputs(job), settings: null, problem };
    } catch (error) {
      if (isAbort(error)) throw error;
      if (!(error instanceof KernelFailure)) this.release();
      return { ...NOTHING, problem: problem ?? failure(error) };
    }
  }

  private async open(): Promise<PictureSource> {
    try {
      if (this.losses >= MAX_LOSSES_IN_A_ROW) throw new NoWebGpu('The GPU device keeps failing.');
      const device = await sharedDevice();
      watchLoss(device, () => this.recover(device), this.signal);
      this.source = new GpuSource(device, this.host);
    } catch (error) {
      this.reason = reasonOf(error);
      this.source = new KernelSource(this.host);
    }
    return this.source;
  }

  private recover(lost: GPUDevice): void {
    if (this.running) suspect(this.running.job.settings.shader, lost);
    this.release();
    this.running = this.verdict = this.source = null;
    this.losses++;
    this.opening = this.open();
    this.listener.lost();
  }
}

const lossEvents = new WeakMap<GPUDevice, EventTarget>();

/** Through an event, since a callback on `device.lost` would keep a removed view alive. */
function watchLoss(device: GPUDevice, listener: () => void, signal: AbortSignal): void {
  const events = lossEvents.get(device) ?? new EventTarget();
  if (!lossEvents.has(device)) announceLoss(device, events);
  events.addEventListener('lost', listener, { signal });
}

function announceLoss(device: GPUDevice, events: EventTarget): void {
  lossEvents.set(device, events);
  void device.lost.then(() => events.dispatchEvent(new Event('lost')));
}
