/** A second output texture, so that a later picture can be drawn while the present one is shown. */

import type { Plan } from '../plan/plan';
import type { Resources } from './resources';

export class Standby {
  private texture: GPUTexture | null = null;
  /** The plan whose finished output the texture holds, as JSON. A plan decides every pixel. */
  private contents: string | null = null;

  constructor(private readonly resources: Resources) {}

  holds(plan: Plan): boolean {
    return this.contents !== null && this.contents === JSON.stringify(plan);
  }

  /** Makes what `submit` draws to the plan's output go to this texture. */
  async draw(plan: Plan, submit: () => Promise<void>): Promise<void> {
    this.swap(plan);
    let finished: Promise<void>;
    try {
      finished = submit();
    } finally {
      this.swap(plan);
    }
    const { texture } = this;
    await finished;
    if (texture === this.texture) this.contents = JSON.stringify(plan);
  }

  /** Makes this texture the plan's output, and keeps the old output as the next standby. */
  swap({ output }: Plan): void {
    if (this.texture?.label !== output.texture) this.release();
    this.contents = null;
    this.texture = this.resources.exchange(output.texture, this.texture);
  }

  release(): void {
    this.texture?.destroy();
    this.texture = this.contents = null;
  }
}
