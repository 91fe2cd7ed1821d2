/** What a video shows at each of its frames. Changes made while recording do not reach it. */

import type { Host, State } from '../host';
import { showFrame } from '../show-frame';

export interface Shots {
  /** It decides the video's size. */
  first(): Promise<State>;
  /** Null where an image is absent. */
  at(index: number): Promise<State | null>;
  /** What the user should know of the finished video; empty, or with a space in front. */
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
    throw new Error('No frame has both of its images.');
  }

  const cause = 'since an image is missing or cannot be read';
  const remark = () => (absent.size > 0 ? ` It is black at ${absent.size} of them, ${cause}.` : '');
  return { first, at, remark };
}
