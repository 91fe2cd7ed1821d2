/** Pictures that the kernel renders, for browsers without WebGPU. */

import type { PictureJob } from '../../plan/job';
import { imagesAtHand, type Host } from '../host';
import { PixelCache } from '../pixel-cache';
import type { Picture, Pictures, PictureSource, Tile, TileJob } from './picture';
import { storedInput, storedOutput } from './stored-picture';

export class KernelSource implements PictureSource {
  readonly kind = 'kernel';
  readonly isSteady = true;
  private calls = new AbortController();
  /**
   * These are kept while the view is off screen too. They use no GPU memory, and the kernel may be
   * busy or gone when the view returns.
   */
  private readonly outputs = new PixelCache<{ job: PictureJob; output: Picture }>();

  constructor(
    private readonly host: Host,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.outputs.keepOnly(() => false));
  }

  async render(job: PictureJob): Promise<Pictures> {
    this.outputs.pinned = [JSON.stringify(job)];
    const [inputs, output] = await Promise.all([this.renderImages(job), this.renderOutput(job)]);
    return { ...inputs, output };
  }

  async renderImages(job: PictureJob): Promise<Pictures> {
    const { host } = this;
    const [a, b] = await Promise.all([
      storedInput(host, job.a, job),
      storedInput(host, job.b, job),
    ]);
    return { a, b, output: null };
  }

  async renderTile({ job, shows }: TileJob): Promise<Tile> {
    const [b, output] = await Promise.all([
      storedInput(this.host, job.b, job),
      shows === 'output' ? this.renderOutput(job) : null,
    ]);
    return { b, output };
  }

  finished(): Promise<void> {
    return Promise.resolve();
  }

  release(): void {
    this.calls.abort();
    this.calls = new AbortController();
  }

  /**
   * Renders in A's dtype, as a capture does. For 8 bits that is a quarter of the bytes of float32.
   */
  private async renderOutput(job: PictureJob): Promise<Picture> {
    const key = JSON.stringify(job);
    const known = this.outputs.get(key);
    if (known) return known.output;
    const { signal } = this.calls;
    const request = { job: { ...job, dtype: null } };
    const { result, bytes } = await this.host.call('render', request, { signal });
    this.signal.throwIfAborted();
    this.dropOutdated(job);
    const output = storedOutput({ ...result, bytes }, job);
    this.outputs.add(key, { job, output }, bytes.length);
    return output;
  }

  /** Keeps only the outputs with the latest settings whose images the user can still choose. */
  private dropOutdated(latest: PictureJob): void {
    const settings = JSON.stringify(latest.settings);
    const ids = new Set(imagesAtHand(this.host.state).map(({ id }) => id));
    this.outputs.keepOnly((_, { job }) => {
      const hasImages = [job.a, job.b].every((image) => !image || ids.has(image.id));
      return hasImages && JSON.stringify(job.settings) === settings;
    });
  }
}
