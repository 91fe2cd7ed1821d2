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
  /** Null until it is open, and again after a lost device. */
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

  /** Tells that the source has drawn something, so earlier losses no longer count against it. */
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
