/** Renders a grid's tiles on the GPU, one at a time. It shares no textures with the main pair. */

import { Executor } from '../../gpu/executor';
import type { Host } from '../host';
import { gpuPictures, withoutShader } from './gpu-pictures';
import type { Tile, TileJob } from './picture';
import { storedInput, storedOutput } from './stored-picture';

export class GpuTiles {
  private readonly executor: Executor;

  constructor(
    private readonly device: GPUDevice,
    private readonly host: Host,
  ) {
    this.executor = new Executor(device, (id) => host.pixels(id));
  }

  /** A tile that has no room for a texture is painted by the CPU, as it is without WebGPU. */
  render(tileJob: TileJob): Promise<Tile> {
    return tileJob.shows === 'b' ? this.renderImage(tileJob) : this.renderOutput(tileJob);
  }

  release(): void {
    this.executor.release();
  }

  private async renderImage({ job, hasTexture, spare }: TileJob): Promise<Tile> {
    if (!hasTexture || !job.b) return { b: await storedInput(this.host, job.b, job), output: null };
    const [drawn, bytes] = await Promise.all([
      this.executor.run({ ...withoutShader(job), dtype: 'float32' }, spare),
      this.host.pixels(job.b.id),
    ]);
    await drawn.finished;
    const { b } = gpuPictures(this.device, job, drawn, new Map([[job.b.id, bytes]]));
    return { b, output: null, free: drawn.b && this.takeOver(drawn.b) };
  }

  private async renderOutput({ job, hasTexture, spare }: TileJob): Promise<Tile> {
    const b = await storedInput(this.host, job.b, job);
    if (!hasTexture) {
      const { output, bytes } = await this.executor.capture({ ...job, dtype: null }, spare);
      return { b, output: storedOutput({ ...output, bytes }, job) };
    }
    const drawn = await this.executor.run({ ...job, dtype: 'float32' }, spare);
    await drawn.finished;
    const { output } = gpuPictures(this.device, job, drawn, new Map());
    return { b, output, free: this.takeOver(drawn.output) };
  }

  private takeOver(texture: GPUTexture): () => void {
    this.executor.giveUp(texture);
    return () => texture.destroy();
  }
}
