/**
 * The pictures of a grid's candidates: which are out of date, and what is shown until they render.
 */

import type { PictureJob, RenderSettings } from '../../plan/job';
import type { Candidate } from '../host';
import { reasonOf } from '../reason';
import { isAbort } from './drawing';
import { tileJobs } from './gpu-budget';
import type { Tile, TileJob } from './picture';

/** An old tile is shown until it is rendered again, but only while this value stays the same. */
const subjectOf = ({ job, shows, hasTexture }: TileJob) =>
  JSON.stringify([job.a?.id, job.b?.id, shows, hasTexture]);

/** A key that changes whenever the tile's pixels may change. */
const keyOf = ({ job, shows }: TileJob) =>
  JSON.stringify(shows === 'output' ? job : [job.a, job.b, job.settings.linear]);

interface Held extends Tile {
  subject: string;
  key: string;
}

export class Tiles {
  private readonly held = new Map<string, Held>();
  private wanted = new Map<string, TileJob>();

  /** The tiles, by the candidates' names. */
  get shown(): ReadonlyMap<string, Tile> {
    return this.held;
  }

  /** The candidates that must be rendered: first those with nothing to show, then the oldest. */
  get outdated(): string[] {
    const missing = [...this.wanted.keys()].filter((name) => !this.held.has(name));
    const isOld = ([name, { key }]: [string, Held]) => {
      const wanted = this.wanted.get(name);
      return wanted !== undefined && keyOf(wanted) !== key;
    };
    return [...missing, ...[...this.held].filter(isOld).map(([name]) => name)];
  }

  /**
   * Sets what the grid should show, and drops the tiles of other images at once. `settings` are
   * those that drew the job's output, or null if it could not be drawn.
   */
  want(
    candidates: readonly Candidate[],
    shows: TileJob['shows'] | null,
    job: PictureJob,
    settings: RenderSettings | null,
  ): void {
    const canShow = shows === 'b' || (shows !== null && settings !== null);
    const listed = canShow ? candidates.filter(({ images }) => images.b) : [];
    const common = settings ?? job.settings;
    const jobs = tileJobs(
      listed.map(({ images, inputs }) => ({
        ...job,
        ...images,
        settings: { ...common, inputs: { ...common.inputs, ...inputs } },
      })),
      shows ?? 'b',
    );
    this.wanted = new Map(jobs.map((one, index) => [listed[index]?.name ?? '', one]));
    this.dropWhere((name, { subject }) => {
      const wanted = this.wanted.get(name);
      return !wanted || subjectOf(wanted) !== subject;
    });
  }

  /**
   * Renders one tile. A failure is stored as the tile's message. Rejects only with an AbortError.
   */
  async update(name: string, render: (job: TileJob) => Promise<Tile>): Promise<void> {
    const job = this.wanted.get(name);
    if (!job) return;
    const tile = await render(job).catch((error: unknown): Tile => {
      if (isAbort(error)) throw error;
      return { b: null, output: null, failure: reasonOf(error) };
    });
    if (this.wanted.get(name) !== job) return tile.free?.();
    this.dropWhere((other) => other === name);
    this.held.set(name, { ...tile, subject: subjectOf(job), key: keyOf(job) });
  }

  /** Drops the tiles that failed, so that they are tried again. */
  dropFailures(): void {
    this.dropWhere((_, { failure }) => failure !== undefined);
  }

  clear(): void {
    this.wanted = new Map();
    this.dropWhere(() => true);
  }

  private dropWhere(isDropped: (name: string, tile: Held) => boolean): void {
    for (const [name, tile] of this.held) {
      if (!isDropped(name, tile)) continue;
      tile.free?.();
      this.held.delete(name);
    }
  }
}
