/** A picture with its marks, over a row of captions. */

import type { Rectangle } from '../../gpu/readback';
import { visiblePart } from '../../gpu/screen';
import type { Look } from '../../plan/display/look';
import type { Size } from '../../plan/builder';
import type { Vec2 } from '../../plan/job';
import type { Picture } from '../pictures/picture';
import { el, setAttributes } from '../ui/dom';
import { boxOf, pixelAt, type Camera, type PaneSizes } from './camera';
import type { OutputReader } from './output-reader';
import { Sheet } from './sheet';
import { place } from './surface';
import type { Opening } from './values';

/** The smallest size of a marked pixel's outline, in CSS pixels, so that it can be seen. */
const SMALLEST_MARK = 9;
const SMALLEST_PROBE = 6;

export interface Scene {
  /** One picture, or two that the pane's style wipes or flickers between. */
  pictures: readonly (Picture | null)[];
  /** The grid that the pictures are stretched to. */
  shape: Size;
  /**
   * Where the first picture ends and the second begins, from 0 to 1; null if each fills the pane.
   */
  wipe: number | null;
  camera: Camera;
  /** If `look.isDraft` is set, the pane may paint a draft. */
  look: Look;
  /** Null unless the pane shows a shader's output. */
  reader: OutputReader | null;
  /** In uv. */
  region: Rectangle | null;
  probe: Vec2 | null;
  mark: Vec2 | null;
}

export class Pane {
  readonly node: HTMLElement;
  readonly area: HTMLElement;
  readonly footer = el('div', { class: 'mantis-footer' });
  /** What it showed last; null while it shows nothing. */
  shown: (PaneSizes & { box: Rectangle; picture: Picture }) | null = null;
  private readonly sheets = [new Sheet(), new Sheet()];
  private readonly checks = el('div', { class: 'mantis-checks', hidden: true });
  private readonly region = el('div', { class: 'mantis-region', hidden: true });
  private readonly probe = el('div', { class: 'mantis-probe', hidden: true });
  private readonly mark = el('div', { class: 'mantis-mark', hidden: true });

  constructor(name: string) {
    const sheets = this.sheets.map(({ element }) => element);
    const parts = [this.checks, el('div', {}, ...sheets), this.region, this.probe, this.mark];
    this.area = el('div', { class: 'mantis-picture' }, ...parts);
    this.node = el('div', { class: 'mantis-pane', 'data-pane': name }, this.area, this.footer);
  }

  /** Takes it off the page, and frees its canvases. */
  remove(): void {
    this.node.remove();
    for (const sheet of this.sheets) sheet.clear();
  }

  /** The size of its picture's area, in the screen's own pixels. */
  get room(): Size {
    return {
      width: Math.round(this.area.clientWidth * devicePixelRatio),
      height: Math.round(this.area.clientHeight * devicePixelRatio),
    };
  }

  /** Where an event is in the picture, in the screen's own pixels. */
  pointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Vec2 {
    const { left, top } = this.area.getBoundingClientRect();
    return [(clientX - left) * devicePixelRatio, (clientY - top) * devicePixelRatio];
  }

  /** Resolves with whether it painted a draft. */
  async paint(scene: Scene): Promise<boolean> {
    const { pictures, shape, look, reader } = scene;
    const picture = pictures.find((candidate) => candidate !== null);
    const { room } = this;
    const box = boxOf(scene.camera, { room, shape });
    this.shown = picture && room.width * room.height > 0 ? { room, shape, box, picture } : null;
    this.placeMarks(scene);
    const line = scene.wipe === null ? null : scene.wipe * room.width;
    const openingOf = (index: number): Opening =>
      index === 0 ? [0, line ?? room.width] : [line ?? 0, room.width];
    const paints = this.sheets.map((sheet, index) =>
      sheet.paint(pictures[index], box, room, look, reader, openingOf(index)),
    );
    return (await Promise.all(paints)).includes(true);
  }

  private placeMarks({ region, probe, mark }: Scene): void {
    const { shown } = this;
    const lengths = shown && Object.values(shown.box).map((length) => length / devicePixelRatio);
    setAttributes(this.area, { 'data-image': lengths?.join(' ') });
    place(this.checks, shown && visiblePart(shown.box, shown.room));
    place(this.region, region && this.onScreen(region));
    place(this.mark, mark && this.outline(mark, SMALLEST_MARK));
    const probed = probe && this.outline(probe, 0);
    place(this.probe, probed && probed.width >= SMALLEST_PROBE * devicePixelRatio ? probed : null);
  }

  private onScreen(part: Rectangle): Rectangle | null {
    if (!this.shown) return null;
    const { box } = this.shown;
    return {
      x: box.x + part.x * box.width,
      y: box.y + part.y * box.height,
      width: part.width * box.width,
      height: part.height * box.height,
    };
  }

  /** The box of the pixel at `uv`, grown about its middle to at least `least` CSS pixels. */
  private outline(uv: Vec2, least: number): Rectangle | null {
    if (!this.shown) return null;
    const { box, picture } = this.shown;
    const [column, row] = pixelAt(uv, picture);
    const [across, down] = [box.width / picture.width, box.height / picture.height];
    const width = Math.max(across, least * devicePixelRatio);
    const height = Math.max(down, least * devicePixelRatio);
    const x = box.x + (column + 0.5) * across - width / 2;
    return { x, y: box.y + (row + 0.5) * down - height / 2, width, height };
  }
}
