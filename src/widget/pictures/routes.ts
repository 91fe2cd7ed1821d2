/**
 * The browser's order of renderers: its own GPU, and then the kernel. The kernel's order is in
 * mantis_diff/rendering/routes.py.
 */

import { NoWebGpu, sharedDevice } from '../../gpu/device';
import { LimitProblem } from '../../plan/plan';

/**
 * Calls `onGpu`, or `inKernel` if there is no device or the job is too large for it. Any other
 * failure is thrown, because a shader that is faulty or stops the GPU would fail in the kernel too.
 */
export async function onGpuOrInKernel<T>(
  onGpu: (device: GPUDevice) => T | Promise<T>,
  inKernel: (reason: string) => T | Promise<T>,
): Promise<T> {
  try {
    return await onGpu(await sharedDevice());
  } catch (error) {
    if (error instanceof NoWebGpu || error instanceof LimitProblem) return inKernel(error.message);
    throw error;
  }
}
