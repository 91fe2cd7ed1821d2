/** What the view shows, whether the browser or the kernel drew it. */

import type { Rectangle } from '../../gpu/readback';
import type { Look } from '../../plan/display/look';
import type { Size } from '../../plan/builder';
import type { PictureJob } from '../../plan/job';

export const PICTURE_NAMES = ['a', 'b', 'output'] as const;
export type PictureName = (typeof PICTURE_NAMES)[number];

/** Stored values, row after row. */
export interface Samples {
  values: readonly number[];
  /** A letter a channel. */
  channels: string;
  /** The value of white where they are integers; null for floats. */
  peak: number | null;
}

export interface Picture extends Size {
  /** Names the contents: what was painted from one key need not be painted again. */
  key: string;
  /** Whether a CPU paints it, itself or as a software adapter. */
  isSlow: boolean;
  /** Fills `box`, in the canvas's own pixels, and clears the rest. */
  paint(canvas: HTMLCanvasElement, box: Rectangle, look: Look): void;
  read(area: Rectangle): Promise<Samples>;
}

/** A picture is null where an image is missing, or no shader has drawn. */
export type Pictures = Record<PictureName, Picture | null>;

export const NO_PICTURES: Pictures = { a: null, b: null, output: null };

export interface PictureSource {
  readonly kind: 'gpu' | 'kernel';
  /** False while the last pictures are being replaced, and may be neither painted nor read. */
  readonly isSteady: boolean;
  readonly isCompiling?: boolean;
  /** One at a time. A `ShaderProblem` leaves the last pictures as they were. */
  render(job: PictureJob): Promise<Pictures>;
  /** A and B alone, whatever the job's shader. */
  renderInputs(job: PictureJob): Promise<Pictures>;
  /** Settles once all that was rendered and painted is done. Rejects if the GPU dropped the last run. */
  finished(): Promise<void>;
  /** Frees GPU memory and aborts a render under way. It can render again afterwards. */
  release(): void;
}
