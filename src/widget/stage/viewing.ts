/** How one view looks at the picture. Only the camera is shared, through viewport.ts. */

import type { Channels } from '../../plan/display/look';
import type { Side, Vec2 } from '../../plan/job';
import type { Settings } from '../host';
import { FITTED, type Camera } from './camera';

export interface ViewingState {
  camera: Camera;
  /** Whether a pointer is held down in a pane. */
  isDragging: boolean;
  channels: Channels;
  /** Where the wipe's line is, from 0 at the pane's left edge to 1. */
  wipe: number;
  /** Whether A is shown in place of the other pictures, as it is while Shift is held. */
  isPeeking: boolean;
  flicker: { side: Side; isPaused: boolean };
  /** What a grid shows of each candidate: the image, or the shader's output for it. */
  gridShows: 'b' | 'output';
  /** The candidate whose pane the pointer is in, and whose values are read out in place of B's. */
  probedCandidate: string | null;
  /** Whether a plain drag selects a region. */
  isSelecting: boolean;
  /** The region that the user is selecting by dragging. */
  draft: Settings['region'];
  /** The uv whose values are read out. */
  probe: Vec2 | null;
  /** The uv of the pixel that was jumped to. */
  mark: Vec2 | null;
}

export class Viewing {
  state: Readonly<ViewingState> = {
    camera: FITTED,
    isDragging: false,
    channels: 'rgba',
    wipe: 0.5,
    isPeeking: false,
    flicker: { side: 'a', isPaused: false },
    gridShows: 'b',
    probedCandidate: null,
    isSelecting: false,
    draft: null,
    probe: null,
    mark: null,
  };

  constructor(private readonly onChange: (changes: Partial<ViewingState>) => void) {}

  set(changes: Partial<ViewingState>): void {
    const isNew = ([key, value]: [string, unknown]) =>
      this.state[key as keyof ViewingState] !== value;
    if (!Object.entries(changes).some(isNew)) return;
    this.state = { ...this.state, ...changes };
    this.onChange(changes);
  }
}
