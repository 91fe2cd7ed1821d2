/** What the view shows, whether the browser or the kernel drew it. */

import type { Rectangle } from '../../gpu/readback';
import type { Spare } from '../../gpu/resources';
import type { Look } from '../../plan/display/look';
import type { Size } from '../../plan/builder';
import type { ImagePair, PictureJob, Vec2 } from '../../plan/job';

export const PICTURE_NAMES = ['a', 'b', 'output'] as const;
export type PictureName = (typeof PICTURE_NAMES)[number];

/** Stored values, row after row. */
export interface Samples {
  values: readonly number[];
  /** A letter a channel. */
  channels: string;
  /** The value of white where they are integers; null for floats. */
  peak: number | null;
  /** Black and white, where the image has a range of its own. */
  dataRange?: Vec2 | null;
}

export interface Picture extends Size {
  /** Names the contents: what was painted from one key need not be painted again. */
  key: string;
  /** A canvas that one kind of painter has used is of no use to the other. */
  painter: 'gpu' | 'software';
  /** Whether a CPU paints it, itself or as a software adapter. */
  isSlow: boolean;
  /** Fills `box`, in the canvas's own pixels, and clears the rest. */
  paint(canvas: HTMLCanvasElement, box: Rectangle, look: Look): void;
  read(area: Rectangle): Promise<Samples>;
}

/** A picture is null where an image is missing, or no shader has drawn. */
export type Pictures = Record<PictureName, Picture | null>;

export const NO_PICTURES: Pictures = { a: null, b: null, output: null };

let outputs = 0;

export const newOutputKey = () => `output ${outputs++}`;

/** What one candidate of a grid needs. The job's B is that candidate. */
export interface TileJob {
  job: PictureJob;
  shows: 'b' | 'output';
  /** Whether the GPU's budget has room for the picture. */
  hasTexture: boolean;
  spare: Spare;
}

/** A candidate's pictures. They outlast later renders. */
export interface Tile extends Omit<Pictures, 'a'> {
  /** Why it has none. */
  failure?: string;
  /** Frees its GPU memory, if it has any. */
  free?: () => void;
}

export interface PictureSource {
  readonly kind: 'gpu' | 'kernel';
  /** False while the last pictures are being replaced, and may be neither painted nor read. */
  readonly isSteady: boolean;
  readonly isCompiling?: boolean;
  /** One at a time. A `ShaderProblem` leaves the last pictures as they were. */
  render(job: PictureJob): Promise<Pictures>;
  /** A and B alone, whatever the job's shader. */
  renderImages(job: PictureJob): Promise<Pictures>;
  /** One at a time. It leaves the pair's pictures, and other tiles, as they are. */
  renderTile(job: TileJob): Promise<Tile>;
  /** Gets ready to show these images with the job's settings. It leaves the last pictures as they are. */
  prepare?(job: PictureJob, pairs: readonly ImagePair[], signal: AbortSignal): Promise<void>;
  /** Settles once all that was rendered and painted is done. Rejects if the GPU dropped the last run. */
  finished(): Promise<void>;
  /** Frees GPU memory and aborts a render under way. It can render again afterwards. */
  release(): void;
}
