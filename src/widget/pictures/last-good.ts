/**
 * The last pictures that reached the screen. They are shown while the current shader cannot run.
 */

import type { PictureJob, RenderSettings } from '../../plan/job';
import type { Host } from '../host';
import { haveSameImages, type Drawing } from './drawing';
import type { Pictures } from './picture';

/** Shared by all views of a widget, so that a view that opens after an error has a picture too. */
const lastSettings = new WeakMap<Host, RenderSettings>();

export class LastGood {
  private shown: { job: PictureJob; pictures: Pictures } | null = null;

  constructor(private readonly host: Host) {}

  keep(job: PictureJob, pictures: Pictures): void {
    this.shown = { job, pictures };
    lastSettings.set(this.host, job.settings);
  }

  /** The job with the last shader that worked. If none has worked, it keeps its own shader. */
  standInFor(job: PictureJob): PictureJob {
    const { shader, params } = lastSettings.get(this.host) ?? job.settings;
    return { ...job, settings: { ...job.settings, shader, params } };
  }

  /** The last pictures, if they are of the job's images. */
  drawingFor(job: PictureJob): Drawing | null {
    const { shown } = this;
    if (!shown?.pictures.output || !haveSameImages(shown.job, job)) return null;
    return { pictures: shown.pictures, settings: shown.job.settings, problem: null };
  }

  dropPictures(): void {
    this.shown = null;
  }
}
