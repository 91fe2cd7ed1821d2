/** How one view looks at the picture. None of it reaches the kernel or another view. */

import type { Channels } from '../../plan/display/look';
import type { Vec2 } from '../../plan/job';
import type { Settings } from '../host';
import { FITTED, type Camera } from './camera';

export interface ViewingState {
  camera: Camera;
  channels: Channels;
  /** Where the wipe's line is, from 0 at the pane's left edge to 1. */
  wipe: number;
  /** Whether A stands in for the other pictures, as it does while Shift is held. */
  isPeeking: boolean;
  flicker: { side: 'a' | 'b'; isPaused: boolean };
  /** Whether a plain drag selects a region. */
  isSelecting: boolean;
  /** The region being dragged out. */
  draft: Settings['region'];
  /** The uv whose values are read out. */
  probe: Vec2 | null;
  /** The uv of the pixel that was jumped to. */
  mark: Vec2 | null;
}

export class Viewing {
  state: Readonly<ViewingState> = {
    camera: FITTED,
    channels: 'rgba',
    wipe: 0.5,
    isPeeking: false,
    flicker: { side: 'a', isPaused: false },
    isSelecting: false,
    draft: null,
    probe: null,
    mark: null,
  };

  constructor(private readonly onChange: () => void) {}

  set(changes: Partial<ViewingState>): void {
    const isNew = ([key, value]: [string, unknown]) =>
      this.state[key as keyof ViewingState] !== value;
    if (!Object.entries(changes).some(isNew)) return;
    this.state = { ...this.state, ...changes };
    this.onChange();
  }
}
