/**
 * Keeps a view's camera and the trait `viewport` in step. The view that the user moved last leads,
 * and sets the trait. Every other view follows the trait, whatever the size of its panes.
 */

import type { Size } from '../../plan/builder';
import { outputSize } from '../../plan/picture';
import type { Host, Settings } from '../host';
import { cameraShowing, FITTED, inUv, partInSight, type Camera, type PaneSizes } from './camera';
import type { Viewing } from './viewing';

/** The kernel is told once the camera has rested this long. */
const REST_MS = 200;

type Viewport = Settings['viewport'];

const isSame = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);
/** Even at the greatest zoom, the rounding error is much less than a screen pixel. */
const rounded = (length: number) => Math.round(length * 1e4) / 1e4;

function viewportOf(camera: Camera, sizes: PaneSizes, a: Size): Viewport {
  if (isSame(camera, FITTED)) return null;
  const { x, y, width, height } = partInSight(camera, sizes);
  const [across, down] = [a.width, a.height];
  return [rounded(x * across), rounded(y * down), rounded(width * across), rounded(height * down)];
}

function cameraOf(viewport: Viewport, sizes: PaneSizes, a: Size): Camera {
  return viewport ? cameraShowing(inUv(viewport, a), sizes) : FITTED;
}

export class ViewportLink {
  /**
   * The camera that was last taken from the trait. A different camera means that the user moved it.
   * Null while this view leads.
   */
  private followed: Camera | null = FITTED;
  /** The viewport that this view last computed from its camera. */
  private shared: Viewport = null;
  /**
   * The values that the kernel may still send back, as JSON: the last value sent, and each draft
   * since then. Drafts count because a change of any other setting also sends the current draft.
   */
  private echoes = new Set(['null']);
  private isUnsent = false;
  private timer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly viewing: Viewing,
    signal: AbortSignal,
  ) {
    host.onChange((changed) => changed.has('viewport') && this.hear(), signal);
    signal.addEventListener('abort', () => this.send());
  }

  /** Call it before painting, with the sizes of the pane that the trait describes. */
  update(sizes: PaneSizes): void {
    const { camera, isDragging } = this.viewing.state;
    const { images, size, viewport } = this.host.state;
    const a = outputSize(images, { size: images.a || images.b ? null : size });
    if (camera === this.followed) {
      const next = cameraOf(viewport, sizes, a);
      if (!isSame(next, camera)) this.viewing.set({ camera: (this.followed = next) });
      return;
    }
    this.followed = null;
    const next = viewportOf(camera, sizes, a);
    const hasMoved = !isSame(next, this.isUnsent ? this.shared : viewport);
    this.shared = next;
    if (hasMoved) {
      this.isUnsent = true;
      this.echoes.add(JSON.stringify(next));
      this.host.set({ viewport: next }, { isDraft: true });
    }
    if (hasMoved || isDragging) this.timer = void clearTimeout(this.timer);
    if (this.isUnsent && !isDragging) this.timer ??= window.setTimeout(() => this.send(), REST_MS);
  }

  private hear(): void {
    const { viewport } = this.host.state;
    const { camera, isDragging } = this.viewing.state;
    const isEcho = this.isUnsent && this.echoes.has(JSON.stringify(viewport));
    const isOwn = isEcho || isSame(viewport, this.shared);
    if (isDragging || (this.followed === null && isOwn)) return;
    this.followed = camera;
    this.isUnsent = false;
  }

  private send(): void {
    this.timer = void clearTimeout(this.timer);
    if (!this.isUnsent) return;
    this.isUnsent = false;
    this.echoes = new Set([JSON.stringify(this.shared)]);
    this.host.set({ viewport: this.shared });
  }
}
