/** Renders jobs to bytes, with its own executor so that the pictures on screen are not affected. */

import { Executor } from '../../gpu/executor';
import type { PictureJob } from '../../plan/job';
import type { Plan } from '../../plan/plan';
import type { Host } from '../host';
import { onGpuOrInKernel } from './routes';

export class Capturer {
  private executor: Executor | undefined;

  constructor(
    private readonly host: Host,
    private readonly signal: AbortSignal,
  ) {}

  /** Call it for one job at a time. Textures are kept between jobs, until `release`. */
  capture(job: PictureJob): Promise<{ output: Plan['output']; bytes: Uint8Array<ArrayBuffer> }> {
    const { host, signal } = this;
    return onGpuOrInKernel(
      (device) => (this.executor ??= new Executor(device, (id) => host.pixels(id))).capture(job),
      async () => {
        const { result, bytes } = await host.call('render', { job }, { signal });
        return { output: result, bytes };
      },
    );
  }

  release(): void {
    this.executor?.release();
  }
}
