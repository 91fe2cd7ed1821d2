/** The part of a Host that is about frames. */

import type { ImagePair } from '../plan/job';

export interface FrameState {
  /** The frames' names. Empty if the comparison holds single images. */
  frames?: readonly string[];
  /** The frame that the state's images belong to. `showFrame` changes it. */
  frame?: number;
  /** Why a side has no image at this frame, if it has none. */
  absences?: { a: string | null; b: string | null };
  /** A and B at the frames that are likely to be shown next. */
  ahead?: readonly ImagePair[];
}

/** RMSE; 'inf' where only one image has a NaN or an infinity; null where an image is absent. */
export type FrameError = number | 'inf' | null;

export interface FrameErrorNews {
  /** A number that changes when all earlier entries become invalid. */
  edition: number;
  /** The names of the candidates, or of B if there are none. */
  names: readonly string[];
  /** A frame, and an error for each name. A later entry replaces an earlier one. */
  entries: readonly (readonly [number, readonly FrameError[]])[];
  isDone: boolean;
  /** Whether the errors can change with no change of state, for example when files are watched. */
  mayChange: boolean;
}

export interface FrameMethods {
  showFrame(args: { index: number }): null;
  /** Gives the entries that follow the first `count` of that edition. */
  frameErrors(args: { edition: number; count: number }): FrameErrorNews;
}
