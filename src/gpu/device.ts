/** The page's one GPUDevice. */

import { UNFINISHED, type AdapterLimits } from '../plan/plan';

/** This browser cannot provide a device. The message gives the reason, in one line. */
export class NoWebGpu extends Error {}

/** A run failed for a reason other than the shader's text. */
export class GpuFailure extends Error {}

/** The driver stopped or dropped a submit, and reported no error. */
export class Unfinished extends GpuFailure {
  constructor() {
    super(UNFINISHED);
  }
}

const RAISED_LIMITS = [
  'maxTextureDimension2D',
  'maxStorageBufferBindingSize',
  'maxBufferSize',
  'maxComputeWorkgroupStorageSize',
] as const;

let shared: Promise<GPUDevice> | null = null;

async function openDevice(): Promise<GPUDevice> {
  if (!isSecureContext) throw new NoWebGpu('WebGPU needs https or localhost.');
  if (!navigator.gpu) throw new NoWebGpu('This browser has no WebGPU.');
  // Images are read from storage textures, which the first releases of WebGPU could only write.
  if (!navigator.gpu.wgslLanguageFeatures?.has('readonly_and_readwrite_storage_textures')) {
    throw new NoWebGpu("This browser's WebGPU is too old. Update the browser.");
  }
  const adapter = await navigator.gpu
    .requestAdapter({ powerPreference: 'high-performance' })
    .catch(() => null);
  if (!adapter) throw new NoWebGpu('This browser offers no WebGPU adapter.');
  const requiredLimits = Object.fromEntries(
    RAISED_LIMITS.map((name) => [name, adapter.limits[name]]),
  );
  const device = await adapter
    .requestDevice({ label: 'MantisDiff', requiredLimits })
    .catch((error: unknown) => {
      throw new NoWebGpu(`The browser could not open a WebGPU device: ${String(error)}`);
    });
  void device.lost.then(() => (shared = null));
  return device;
}

/**
 * The shared device. Rejects with `NoWebGpu`. After a device is lost, the next call opens another.
 */
export function sharedDevice(): Promise<GPUDevice> {
  shared ??= openDevice();
  return shared;
}

/** Whether the device is a software adapter, which runs on the CPU. */
export function isSoftware(device: GPUDevice): boolean {
  // Early releases of WebGPU have no adapterInfo.
  return device.adapterInfo?.isFallbackAdapter ?? false;
}

export function limitsOf(device: GPUDevice): AdapterLimits {
  const { maxTextureDimension2D, maxStorageBufferBindingSize } = device.limits;
  return { maxTextureDimension2D, maxStorageBufferBindingSize };
}

/** Does synchronous `work`, and rejects with a `GpuFailure` if the device reports an error in it. */
export async function checked<T>(device: GPUDevice, work: () => T): Promise<T> {
  device.pushErrorScope('out-of-memory');
  device.pushErrorScope('validation');
  let result: T;
  let errors: Promise<(GPUError | null)[]>;
  try {
    result = work();
  } finally {
    errors = Promise.all([device.popErrorScope(), device.popErrorScope()]);
  }
  const [invalid, exhausted] = await errors;
  if (exhausted)
    throw new GpuFailure('The GPU is out of memory. Close other views, or use smaller images.');
  if (invalid) throw new GpuFailure(invalid.message);
  return result;
}
