/** A layer, and the values written over it. */

import type { Rectangle } from '../../gpu/readback';
import type { Look } from '../../gpu/shading';
import type { Size } from '../../plan/builder';
import type { Picture } from '../frames/frame';
import { el } from '../ui/dom';
import { areaInSight } from './camera';
import type { ColorReader } from './legend';
import { Surface } from './surface';
import { paintValues } from './values';

/** Averaging more pixels than this on a CPU would make dragging stutter. */
const QUICK_PIXELS = 500_000;

function needsDraft(layer: Picture, box: Rectangle, room: Size): boolean {
  const { width, height } = areaInSight(box, room, layer);
  return layer.isSlow && box.width < layer.width && width * height > QUICK_PIXELS;
}

export class Sheet {
  private readonly picture = new Surface();
  private readonly values = new Surface();
  readonly element = el(
    'div',
    { class: 'mantis-sheet' },
    this.picture.element,
    this.values.element,
  );
  private showsDraft = false;

  /** Resolves with whether it painted a draft, which `look.isDraft` allows. */
  async paint(
    layer: Picture | null | undefined,
    box: Rectangle,
    room: Size,
    look: Look,
    reader: ColorReader | null,
  ) {
    if (!layer || room.width * room.height === 0) {
      this.picture.clear();
      this.values.clear();
      return false;
    }
    if (this.showsDraft && !look.isDraft) this.picture.forget();
    const canvas = this.picture.prepare(room, layer.key, box, look.channels, look.exposure);
    const isDraft = Boolean(canvas && look.isDraft) && needsDraft(layer, box, room);
    if (canvas) {
      layer.paint(canvas, box, { ...look, isDraft });
      this.showsDraft = isDraft;
    }
    await paintValues(this.values, layer, box, room, look, reader);
    return isDraft;
  }
}
