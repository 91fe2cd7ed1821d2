/** Pictures that the browser's own GPU renders. */

import { Unfinished } from '../../gpu/device';
import { Executor } from '../../gpu/executor';
import { Presenter } from '../../gpu/presenter';
import { readTexture, type Rectangle } from '../../gpu/readback';
import { encodeCurve, isLinearized, storedSpace, workingSpace } from '../../plan/color';
import { meaningOfDecoded, meaningOfOutput, type Meaning } from '../../plan/display/shading';
import { integerPeak, type ImageDescription, type PictureJob } from '../../plan/job';
import type { Host } from '../host';
import type { Pictures, PictureSource, Picture, Samples } from './picture';
import { readStored } from './stored';

const NO_SHADER = 'fn main(frag: Fragment) -> vec4f { return vec4f(0.0); }';

/** A shader's values as a capture would store them. */
function asCaptured(values: Float32Array, { a, settings }: PictureJob): Samples {
  const peak = integerPeak(a?.dtype ?? 'uint8');
  const store = (value: number, index: number) => {
    if (!peak || !Number.isFinite(value)) return value;
    const unit = Math.min(Math.max(value, 0), 1);
    const needsCurve = index % 4 < 3 && isLinearized(a, settings.linear);
    return Math.round(peak * (needsCurve ? encodeCurve(storedSpace(a), unit) : unit));
  };
  return { values: Array.from(values, store), channels: 'RGBA', peak };
}

export class GpuSource implements PictureSource {
  readonly kind = 'gpu';
  private readonly executor: Executor;
  private readonly presenter: Presenter;
  /** The stored bytes of the images on the GPU, for their pixel values. */
  private readonly bytes = new Map<string, Uint8Array>();
  /** The images that the run under way still waits for; null between runs. */
  private awaited: Set<string> | null = null;
  private rendered = 0;
  private lastRun: Promise<void> | null = null;

  constructor(
    private readonly device: GPUDevice,
    private readonly host: Host,
  ) {
    this.executor = new Executor(device, (id) => this.fetch(id));
    this.presenter = Presenter.of(device);
  }

  /** A run touches no texture until its pixels are here, so a long transfer holds up no zoom. */
  get isSteady(): boolean {
    return this.awaited === null || this.awaited.size > 0;
  }

  get isCompiling(): boolean {
    return this.executor.isCompiling;
  }

  async render(job: PictureJob): Promise<Pictures> {
    this.awaited = new Set();
    const drawn = await this.executor.run({ ...job, dtype: 'float32' }).finally(() => {
      this.awaited = null;
    });
    this.lastRun = drawn.finished;
    for (const id of this.bytes.keys()) {
      if (id !== job.a?.id && id !== job.b?.id) this.bytes.delete(id);
    }

    const space = workingSpace(job.a, job.settings.linear);
    // Early releases of WebGPU have no adapterInfo.
    const isSlow = this.device.adapterInfo?.isFallbackAdapter ?? false;
    const painted = (texture: GPUTexture, meaning: Meaning): Omit<Picture, 'read'> => ({
      key: texture.label,
      isSlow,
      width: texture.width,
      height: texture.height,
      paint: (canvas, box, look) => this.presenter.paint(canvas, texture, meaning, box, look),
    });
    const input = (image: ImageDescription | null, texture: GPUTexture): Picture | null => {
      const bytes = image && this.bytes.get(image.id);
      if (!bytes) return null;
      const read = (area: Rectangle) => Promise.resolve(readStored({ ...image, bytes }, area));
      return { ...painted(texture, meaningOfDecoded(image, job.a, space)), read };
    };
    const read = async (area: Rectangle) => {
      const reading = readTexture(this.device, drawn.output, area);
      const [{ buffer }] = await Promise.all([reading, drawn.finished]);
      return asCaptured(new Float32Array(buffer), job);
    };
    const meaning = meaningOfOutput(job.a, space);
    const output = { ...painted(drawn.output, meaning), key: `output ${this.rendered++}`, read };
    return { a: input(job.a, drawn.a), b: input(job.b, drawn.b), output };
  }

  async renderInputs(job: PictureJob): Promise<Pictures> {
    const settings = { ...job.settings, shader: NO_SHADER, params: {}, size: [1, 1] as const };
    return { ...(await this.render({ ...job, settings })), output: null };
  }

  async finished(): Promise<void> {
    const { lastRun } = this;
    // Other failures here come from a lost device, which `device.lost` tells of.
    await this.device.queue.onSubmittedWorkDone().catch(() => null);
    await lastRun?.catch((error: unknown) => {
      if (error instanceof Unfinished) throw error;
    });
  }

  release(): void {
    this.executor.release();
    this.lastRun = null;
    this.bytes.clear();
  }

  private async fetch(id: string): Promise<Uint8Array> {
    const { awaited } = this;
    awaited?.add(id);
    const bytes = await this.host.pixels(id);
    awaited?.delete(id);
    this.bytes.set(id, bytes);
    return bytes;
  }
}
