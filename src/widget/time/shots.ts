/** What each frame of a video shows. Settings that change during the recording do not affect it. */

import type { Host, State } from '../host';
import { showFrame } from '../show-frame';

export interface Shots {
  /** The first shot, which decides the video's size. */
  first(): Promise<State>;
  /** Null if an image is missing in that frame. */
  at(index: number): Promise<State | null>;
  /** A note for the user about the finished video. It is empty, or starts with a space. */
  remark(): string;
}

export function stillShots(state: State): Shots {
  return { first: async () => state, at: async () => state, remark: () => '' };
}

/** Steps the host through its frames. */
export function shotsOfFrames(host: Host, signal: AbortSignal): Shots {
  const start = host.state;
  const absent = new Set<number>();

  async function at(index: number): Promise<State | null> {
    await showFrame(host, index, signal);
    const { frame, selected, images, inputs, absences } = host.state;
    if (frame !== index || selected !== start.selected) {
      throw new Error('The frame or the candidate changed during the recording. Record again.');
    }
    if (!absences?.a && !absences?.b) return { ...start, images, inputs };
    absent.add(index);
    return null;
  }

  async function first(): Promise<State> {
    for (const index of (start.frames ?? []).keys()) {
      const state = await at(index);
      if (state) return state;
    }
    throw new Error('No frame has both of its images. Check that the files can be read.');
  }

  const cause = 'since an image is missing or cannot be read';
  const remark = () => (absent.size > 0 ? ` It is black at ${absent.size} of them, ${cause}.` : '');
  return { first, at, remark };
}
