// Runs in Chromium: src/gpu on the jobs that the Python tests send through chromium-executor.mjs.
import type { Job } from '../../src/plan/job';
import { describeFailure, renderOffscreen } from '../../src/widget/hosts/link/offscreen';
import { paintJob, type PaintJob } from './painters';

Object.assign(globalThis, {
  async runJob(job: Job | PaintJob) {
    const pixels = async (id: string) => new Uint8Array(await (await fetch(id)).arrayBuffer());
    try {
      const { output, bytes } = await (job.kind === 'paint'
        ? paintJob(job, pixels)
        : renderOffscreen(job, pixels));
      await fetch('frame', { method: 'POST', body: new Blob([bytes]) });
      return { output };
    } catch (error) {
      return describeFailure(error);
    }
  },
});
