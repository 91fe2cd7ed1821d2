// Runs in Chromium: src/gpu on the jobs that the Python tests send through chromium-executor.mjs.
import type { Job } from '../../src/plan/job';
import { describeFailure, renderOffscreen } from '../../src/widget/hosts/link/offscreen';
import { paintJob, type PaintJob } from './painters';

let submitsUntilDrop = 0;
const { submit } = GPUQueue.prototype;
GPUQueue.prototype.submit = function (buffers) {
  if (--submitsUntilDrop !== 0) submit.call(this, buffers);
};

Object.assign(globalThis, {
  /** `droppedSubmit` counts from 1, and stands for a driver that loses work without a word. */
  async runJob(job: (Job | PaintJob) & { droppedSubmit?: number }) {
    submitsUntilDrop = job.droppedSubmit ?? 0;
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
