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
  /** One letter for each channel. */
  channels: string;
  /** The value of white for integers; null for floats. */
  peak: number | null;
  /** Black and white, where the image has a range of its own. */
  dataRange?: Vec2 | null;
}

export interface Picture extends Size {
  /** Identifies the contents. A picture with the same key does not need to be painted again. */
  key: string;
  /** A canvas that one kind of painter has used cannot be used by the other kind. */
  painter: 'gpu' | 'software';
  /** Whether the CPU paints it, either directly or through a software adapter. */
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

/** A candidate's pictures. They stay valid after later renders. */
export interface Tile extends Omit<Pictures, 'a'> {
  /** Why the candidate has no pictures. */
  failure?: string;
  /** Frees its GPU memory, if it has any. */
  free?: () => void;
}

export interface PictureSource {
  readonly kind: 'gpu' | 'kernel';
  /** False while the last pictures are being replaced. They must not be painted or read then. */
  readonly isSteady: boolean;
  readonly isCompiling?: boolean;
  /** Renders one job at a time. A `ShaderProblem` leaves the last pictures unchanged. */
  render(job: PictureJob): Promise<Pictures>;
  /** Renders only A and B, and ignores the job's shader. */
  renderImages(job: PictureJob): Promise<Pictures>;
  /** Renders one tile at a time. The pair's pictures and the other tiles are not changed. */
  renderTile(job: TileJob): Promise<Tile>;
  /** Prepares to show these images with the job's settings. The last pictures are not changed. */
  prepare?(job: PictureJob, pairs: readonly ImagePair[], signal: AbortSignal): Promise<void>;
  /** Resolves when all rendering and painting is done. Rejects if the GPU dropped the last run. */
  finished(): Promise<void>;
  /** Frees GPU memory and aborts a render in progress. The source can still be used. */
  release(): void;
}
