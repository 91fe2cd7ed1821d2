/** Renders a job for the kernel. It needs no view: an off-screen cell gets no animation frames. */

import { NoWebGpu, sharedDevice } from '../../../gpu/device';
import { Executor, type PixelSource } from '../../../gpu/executor';
import type { Job } from '../../../plan/job';
import { ShaderProblem } from '../../../shader/problem';
import { reasonOf } from '../../reason';

export async function renderOffscreen(job: Job, pixels: PixelSource) {
  const executor = new Executor(await sharedDevice(), pixels);
  try {
    return await executor.capture(job);
  } finally {
    executor.release();
  }
}

/** Describes a failed render in the form that mantis_diff/widget/view_capture.py reads. */
export function describeFailure(error: unknown): object {
  if (error instanceof ShaderProblem) return { diagnostic: error.diagnostic };
  if (error instanceof NoWebGpu) return { unavailable: error.message };
  return { failure: reasonOf(error) };
}
