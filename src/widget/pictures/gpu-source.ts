/** Pictures that the browser's own GPU renders. */

import { isSoftware, Unfinished } from '../../gpu/device';
import { Executor } from '../../gpu/executor';
import { Presenter } from '../../gpu/presenter';
import type { Spare } from '../../gpu/resources';
import { isHeavy } from '../../plan/bands';
import { workingSpace } from '../../plan/color';
import { meaningOfDecoded } from '../../plan/display/shading';
import type { ImagePair, PictureJob } from '../../plan/job';
import { readProgram } from '../../shader/program';
import { imagesAtHand, type Host } from '../host';
import { GPU_BUDGET_BYTES, pairsToPrepare } from './gpu-budget';
import { gpuPictures, withoutShader } from './gpu-pictures';
import { GpuTiles } from './gpu-tiles';
import { ImagePaintings } from './image-paintings';
import type { Pictures, PictureSource, Tile, TileJob } from './picture';

export class GpuSource implements PictureSource {
  readonly kind = 'gpu';
  private readonly executor: Executor;
  private readonly presenter: Presenter;
  private readonly tiles: GpuTiles;
  /** Only for a software adapter. A real GPU paints an image as fast as it copies one. */
  private readonly paintings?: ImagePaintings;
  /** The stored bytes of the images on the GPU, for reading pixel values. */
  private readonly bytes = new Map<string, Uint8Array>();
  /** The images that the current run is still waiting for. Null between runs. */
  private awaited: Set<string> | null = null;
  /** The ids of the images that were shown or prepared, the latest first. */
  private recent: readonly string[] = [];
  private lastRun: Promise<void> | null = null;

  constructor(
    private readonly device: GPUDevice,
    private readonly host: Host,
  ) {
    this.executor = new Executor(device, (id) => this.fetch(id));
    this.tiles = new GpuTiles(device, host);
    // Get the presenter now, so that its pipelines compile while the pixels are transferred.
    this.presenter = Presenter.of(device);
    if (isSoftware(device)) this.paintings = new ImagePaintings(this.presenter);
  }

  /**
   * A run changes no texture until its pixels arrive, so the user can zoom during a long transfer.
   */
  get isSteady(): boolean {
    return this.awaited === null || this.awaited.size > 0;
  }

  get isCompiling(): boolean {
    return this.executor.isCompiling;
  }

  async render(job: PictureJob): Promise<Pictures> {
    const ids = [job.a, job.b].flatMap((image) => image?.id ?? []);
    if (this.host.state.mode !== 'grid') this.tiles.release();
    this.awaited = new Set();
    try {
      // The run fetches no image whose texture was kept, but the readout needs its bytes.
      const seen = ids.filter((id) => this.recent.includes(id) && !this.bytes.has(id));
      if (seen.length > 0) await Promise.all(seen.map((id) => this.fetch(id)));
      const spare = this.spareBeside(ids);
      const drawn = await this.executor.run({ ...job, dtype: 'float32' }, spare);
      this.lastRun = drawn.finished;
      this.recent = [...ids, ...spare.images];
      for (const id of this.bytes.keys()) if (!ids.includes(id)) this.bytes.delete(id);
      this.paintings?.keepOnly((label) => this.executor.holds(label));
      return gpuPictures(this.device, job, drawn, this.bytes, this.paintings);
    } finally {
      this.awaited = null;
    }
  }

  async renderImages(job: PictureJob): Promise<Pictures> {
    return { ...(await this.render(withoutShader(job))), output: null };
  }

  renderTile(job: TileJob): Promise<Tile> {
    return this.tiles.render(job);
  }

  /** Prepares one image at a time, so that a change by the user never waits for more than one. */
  async prepare(job: PictureJob, pairs: readonly ImagePair[], signal: AbortSignal): Promise<void> {
    for (const [place, pair] of pairsToPrepare(pairs).entries()) {
      for (const side of ['a', 'b'] as const) {
        const image = pair[side];
        if (!image) continue;
        signal.throwIfAborted();
        this.recent = [...new Set([image.id, ...this.recent])];
        const texture = await this.executor.decodeAhead(
          withoutShader({ ...job, ...pair }),
          side,
          signal,
        );
        signal.throwIfAborted();
        const meaning = meaningOfDecoded(image, pair.a, workingSpace(pair.a, job.settings.linear));
        this.paintings?.paintAhead(side, texture, meaning);
        await this.presenter.finished();
      }
      if (place === 0 && this.mayDrawAhead(job, pair)) {
        await this.executor.drawAhead({ ...job, ...pair, dtype: 'float32' }, signal);
      }
    }
  }

  async finished(): Promise<void> {
    const { lastRun } = this;
    await this.presenter.finished();
    await lastRun?.catch((error: unknown) => {
      if (!(error instanceof Unfinished)) return;
      this.paintings?.keepOnly(() => false);
      throw error;
    });
  }

  release(): void {
    this.executor.release();
    this.paintings?.keepOnly(() => false);
    // A run or a tile may still be on the GPU, and `finished` must wait for it.
    this.lastRun = this.device.queue.onSubmittedWorkDone().catch(() => undefined);
    this.tiles.release();
    this.bytes.clear();
    this.recent = [];
  }

  /**
   * A real GPU draws too fast to gain from it. A heavy shader would keep the user's next change
   * waiting, and might never end on a frame that the user has not asked for.
   */
  private mayDrawAhead({ settings }: PictureJob, { a, b }: ImagePair): boolean {
    const isPair = a !== null && b !== null;
    return isPair && isSoftware(this.device) && !isHeavy(readProgram(settings.shader), 'main');
  }

  /** In a grid, the tiles have the whole budget. */
  private spareBeside(shown: readonly string[]): Spare {
    const { state } = this.host;
    const atHand = new Set(imagesAtHand(state).map(({ id }) => id));
    const images = this.recent.filter((id) => atHand.has(id) && !shown.includes(id));
    return { images, bytes: state.mode === 'grid' ? 0 : GPU_BUDGET_BYTES };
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
