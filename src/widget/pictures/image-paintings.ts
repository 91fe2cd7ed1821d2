/** Keeps the paintings of A and B, because a software adapter is slow to reduce a large image. */

import type { Presenter } from '../../gpu/presenter';
import type { Rectangle } from '../../gpu/readback';
import type { Look } from '../../plan/display/look';
import type { Meaning } from '../../plan/display/shading';
import type { Side } from '../host';

/** Where and how an image is shown. */
interface Placement {
  canvas: HTMLCanvasElement;
  box: Rectangle;
  look: Look;
}

function keyOf(meaning: Meaning, { canvas, box, look }: Placement): string {
  return JSON.stringify([meaning, canvas.width, canvas.height, box, { ...look, isDraft: false }]);
}

export class ImagePaintings {
  /** The last painting of each texture, by the texture's label, which identifies its contents. */
  private readonly kept = new Map<string, { key: string; painting: GPUTexture }>();
  private readonly placements = new Map<Side, Placement>();

  constructor(private readonly presenter: Presenter) {}

  /** Paints the texture on the canvas. A kept painting is used even if a draft is allowed. */
  paint(side: Side, texture: GPUTexture, meaning: Meaning, placement: Placement): void {
    const { canvas, box, look } = placement;
    this.placements.set(side, placement);
    const ready = this.find(texture, meaning, placement);
    if (!ready && look.isDraft) this.presenter.paint(canvas, texture, meaning, box, look);
    else this.presenter.show(canvas, ready ?? this.add(texture, meaning, placement));
  }

  /** Paints an image off screen, in the way that this side was last shown, if it is still shown. */
  paintAhead(side: Side, texture: GPUTexture, meaning: Meaning): void {
    const placement = this.placements.get(side);
    if (!placement?.canvas.isConnected || this.find(texture, meaning, placement)) return;
    this.add(texture, meaning, placement);
  }

  keepOnly(isWanted: (label: string) => boolean): void {
    for (const [label, { painting }] of this.kept) {
      if (isWanted(label)) continue;
      painting.destroy();
      this.kept.delete(label);
    }
  }

  private find(texture: GPUTexture, meaning: Meaning, placement: Placement): GPUTexture | null {
    const entry = this.kept.get(texture.label);
    return entry?.key === keyOf(meaning, placement) ? entry.painting : null;
  }

  private add(texture: GPUTexture, meaning: Meaning, placement: Placement): GPUTexture {
    const { canvas, box, look } = placement;
    this.kept.get(texture.label)?.painting.destroy();
    const finished = { ...look, isDraft: false };
    const painting = this.presenter.paintOffScreen(canvas, texture, meaning, box, finished);
    this.kept.set(texture.label, { key: keyOf(meaning, placement), painting });
    return painting;
  }
}
