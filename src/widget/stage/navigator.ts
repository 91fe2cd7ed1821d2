/** The zooming, panning and selecting that keys and buttons do. */

import type { Vec2 } from '../../plan/job';
import type { Host } from '../host';
import { areaInSight, centreOf, FITTED, nextZoom, panned, pixelAt, zoomed, zoomOf } from './camera';
import type { Stage } from './stage';
import { LEGIBLE_CELL } from './values';
import type { Viewing } from './viewing';

/** In CSS pixels. */
const PAN_STEP = 48;

export class Navigator {
  constructor(
    private readonly host: Host,
    private readonly stage: Stage,
    private readonly viewing: Viewing,
  ) {}

  /** Screen pixels per pixel of the picture; null while there is no picture. */
  get zoom(): number | null {
    const { lead } = this.stage;
    return lead && zoomOf(this.viewing.state.camera, lead);
  }

  fit(): void {
    this.viewing.set({ camera: FITTED });
  }

  zoomTo(zoom: number): void {
    const { lead } = this.stage;
    if (lead) this.viewing.set({ camera: zoomed(this.viewing.state.camera, lead, zoom) });
  }

  zoomBy(direction: number): void {
    this.zoomTo(nextZoom(this.zoom ?? 1, direction));
  }

  /**
   * Pans in that direction by a whole number of pixels, and shows the values of the middle pixel.
   */
  move([across, down]: Vec2): void {
    const { lead } = this.stage;
    if (!lead) return;
    const zoom = this.zoom ?? 1;
    const step = zoom * Math.max(Math.round((PAN_STEP * devicePixelRatio) / zoom), 1);
    const camera = panned(this.viewing.state.camera, lead, [-across * step, -down * step]);
    this.viewing.set({ camera, probe: centreOf(pixelAt(camera.centre, lead.shape), lead.shape) });
  }

  /** Magnifies a pixel of A until its values can be read, and marks it. */
  jumpTo(pixel: Vec2): void {
    const { a } = this.host.state.images;
    if (!a) return;
    const uv = centreOf(pixel, a);
    const zoom = nextZoom(LEGIBLE_CELL * devicePixelRatio, 1);
    this.viewing.set({ camera: { centre: uv, span: zoom * a.width }, probe: uv, mark: uv });
  }

  touchMiddle(): void {
    this.host.set({ touch: this.viewing.state.camera.centre });
  }

  selectInSight(): void {
    const { lead } = this.stage;
    const { a } = this.host.state.images;
    if (!lead || !a) return;
    const { x, y, width, height } = areaInSight(lead.box, lead.room, a);
    this.host.set({ region: [x, y, width, height] });
  }

  reset(): void {
    this.viewing.set({ camera: FITTED, channels: 'rgba', wipe: 0.5, mark: null });
    this.host.set({ exposure: 0 });
  }
}
