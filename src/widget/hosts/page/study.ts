/** What a page holds in place of a kernel. mantis_diff/page writes it. */

import type { FrameError } from '../../frame-host';
import type { StoredImage } from '../../pictures/stored';
import type { CandidateScore, Score, Statistics } from '../../statistics';
import type { Traits } from '../link/linked-host';

/** The pixels of an image or of an output. */
export interface Packed extends Omit<StoredImage, 'bytes'> {
  /** If set, these pixels are stored as a difference from the pixels with this id. */
  base: string | null;
  /** Whether each pixel is then stored as a difference from the one before it. */
  isRunning: boolean;
}

/** A and one choice of B. */
export interface StoredPair {
  selected: string | null;
  traits: Partial<Traits>;
  statistics: Statistics | null;
  score: CandidateScore | null;
  /** The sentences of "Why?". */
  explanation: readonly string[] | null;
  metrics: readonly { ppd: number | null; score: Score }[];
  /** The id of the saved shader's output. It is set if rendering that needs a GPU. */
  output: string | null;
}

/** One frame of one layer. */
export interface Scene {
  traits: Partial<Traits> & { frame: number; layer: string | null };
  pairs: readonly [StoredPair, ...StoredPair[]];
}

export interface Study {
  /** The widget's traits, except those that belong to a scene or a pair. */
  traits: Traits;
  scenes: readonly [Scene, ...Scene[]];
  /** The index of the scene to open with. */
  first: number;
  frameErrors: { names: readonly string[]; byFrame: readonly (readonly FrameError[])[] };
  pixels: Readonly<Record<string, Packed>>;
}
