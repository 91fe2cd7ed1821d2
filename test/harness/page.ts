// Runs in Chromium: src/gpu on the jobs that the Python tests send through chromium-executor.mjs.
import type { Job } from '../../src/plan/job';
import { describeFailure, renderOffscreen } from '../../src/widget/hosts/link/offscreen';

Object.assign(globalThis, {
  async runJob(job: Job) {
    const pixels = async (id: string) => new Uint8Array(await (await fetch(id)).arrayBuffer());
    try {
      const { output, bytes } = await renderOffscreen(job, pixels);
      await fetch('frame', { method: 'POST', body: new Blob([bytes]) });
      return { output };
    } catch (error) {
      return describeFailure(error);
    }
  },
});
