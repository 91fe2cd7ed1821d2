/** A picture, and the values written over it. */

import type { Rectangle } from '../../gpu/readback';
import type { Look } from '../../plan/display/look';
import type { Size } from '../../plan/builder';
import type { Picture } from '../pictures/picture';
import { el } from '../ui/dom';
import { areaInSight } from './camera';
import type { OutputReader } from './output-reader';
import { Surface } from './surface';
import { paintValues, type Opening } from './values';

/** Averaging more pixels than this on a CPU would make dragging stutter. */
const QUICK_PIXELS = 500_000;

function needsDraft(picture: Picture, box: Rectangle, room: Size): boolean {
  const { width, height } = areaInSight(box, room, picture);
  return picture.isSlow && box.width < picture.width && width * height > QUICK_PIXELS;
}

export class Sheet {
  private readonly image = new Surface();
  private readonly values = new Surface();
  readonly element = el('div', { class: 'mantis-sheet' }, this.image.element, this.values.element);
  private showsDraft = false;
  private painter: Picture['painter'] | null = null;

  /** Resolves with whether it painted a draft, which `look.isDraft` allows. */
  async paint(
    picture: Picture | null | undefined,
    box: Rectangle,
    room: Size,
    look: Look,
    reader: OutputReader | null,
    opening: Opening,
  ) {
    if (!picture || room.width * room.height === 0) {
      this.clear();
      return false;
    }
    if (picture.painter !== this.painter) this.image.clear();
    this.painter = picture.painter;
    if (this.showsDraft && !look.isDraft) this.image.forget();
    const canvas = this.image.prepare(room, picture.key, box, { ...look, isDraft: false });
    const isDraft = Boolean(canvas && look.isDraft) && needsDraft(picture, box, room);
    if (canvas) {
      picture.paint(canvas, box, { ...look, isDraft });
      this.showsDraft = isDraft;
    }
    await paintValues(this.values, picture, box, room, look, reader, opening);
    return isDraft;
  }

  clear(): void {
    this.image.clear();
    this.values.clear();
  }
}
