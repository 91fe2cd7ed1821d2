/** Holds the source of a view's pictures, and replaces it when its device is lost. */

import { NoWebGpu } from '../../gpu/device';
import type { Host } from '../host';
import { watchLoss } from './device-loss';
import { GpuSource } from './gpu-source';
import { KernelSource } from './kernel-source';
import type { PictureSource } from './picture';
import { onGpuOrInKernel } from './routes';

const MAX_LOSSES_IN_A_ROW = 3;

export class SourceChoice {
  /** Null until the source has opened, and again after the device is lost. */
  source: PictureSource | null = null;
  /** Why the kernel renders, if it does. */
  reason: string | null = null;
  opened: Promise<PictureSource>;
  private losses = 0;

  constructor(
    private readonly host: Host,
    private readonly onLoss: (lost: GPUDevice) => void,
    private readonly signal: AbortSignal,
  ) {
    this.opened = this.open();
  }

  /** Opens another source in place of one whose device was lost. */
  replace(): void {
    this.source = null;
    this.losses++;
    this.opened = this.open();
  }

  /** Records that the source has drawn something, which resets the count of lost devices. */
  confirm(): void {
    this.losses = 0;
  }

  private async open(): Promise<PictureSource> {
    this.source = await onGpuOrInKernel<PictureSource>(
      (device) => {
        if (this.losses >= MAX_LOSSES_IN_A_ROW) throw new NoWebGpu('The GPU device keeps failing.');
        watchLoss(device, () => this.onLoss(device), this.signal);
        return new GpuSource(device, this.host);
      },
      (reason) => {
        this.reason = reason;
        return new KernelSource(this.host, this.signal);
      },
    );
    return this.source;
  }
}
