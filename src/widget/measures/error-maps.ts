/** Renders ErrorMaps on request, and keeps those for the current shader and images. */

import type { ErrorJob } from '../../plan/display/errors';
import type { PictureJob } from '../../plan/job';
import { imagesAtHand, type Host } from '../host';
import { Capturer } from '../pictures/capturer';
import { ErrorMap } from './error-map';

interface Entry {
  job: PictureJob;
  map: Promise<ErrorMap>;
  /** The finished map. It is undefined during the render, and null if the render failed. */
  settled?: ErrorMap | null;
}

export class ErrorMaps {
  private readonly entries = new Map<string, Entry>();
  private queue: Promise<unknown> = Promise.resolve();

  /** `onSettled` is called when `peek` has a new result. */
  constructor(
    private readonly host: Host,
    private readonly onSettled: () => void,
    private readonly signal: AbortSignal,
  ) {}

  get(planned: ErrorJob): Promise<ErrorMap> {
    const key = JSON.stringify(planned);
    if (this.entries.get(key)?.settled === null) this.entries.delete(key);
    return this.entryFor(planned).map;
  }

  /** Starts the render if needed. Returns undefined until it ends, and null if it failed. */
  peek(planned: ErrorJob): ErrorMap | null | undefined {
    return this.entryFor(planned).settled;
  }

  /** Like `peek`, but never starts a render. */
  known(planned: ErrorJob): ErrorMap | null | undefined {
    return this.entries.get(JSON.stringify(planned))?.settled;
  }

  clear(): void {
    this.entries.clear();
  }

  private entryFor(planned: ErrorJob): Entry {
    const key = JSON.stringify(planned);
    const known = this.entries.get(key);
    if (known) return known;
    this.dropOutdated(planned.job);
    // Render one map at a time, and skip any that became outdated while it waited.
    const map = this.queue.then(() => {
      if (this.entries.get(key) !== entry) throw new DOMException('Outdated.', 'AbortError');
      return this.render(planned);
    });
    const entry: Entry = { job: planned.job, map };
    this.entries.set(key, entry);
    this.queue = map
      .catch(() => null)
      .then((settled) => {
        entry.settled = settled;
        if (this.entries.get(key) === entry) this.onSettled();
      });
    return entry;
  }

  private dropOutdated(latest: PictureJob): void {
    const settings = JSON.stringify(latest.settings);
    const ids = new Set(imagesAtHand(this.host.state).map(({ id }) => id));
    for (const [key, { job }] of this.entries) {
      const isOfOthers = job.a?.id !== latest.a?.id || !ids.has(job.b?.id ?? '');
      if (isOfOthers || JSON.stringify(job.settings) !== settings) this.entries.delete(key);
    }
  }

  private async render(planned: ErrorJob): Promise<ErrorMap> {
    const capturer = new Capturer(this.host, this.signal);
    const { output, bytes } = await capturer.capture(planned.job).finally(() => capturer.release());
    if (output.dtype !== 'float32') throw new Error('That needs WebGPU or a kernel.');
    return new ErrorMap(
      planned,
      output,
      new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4),
    );
  }
}
