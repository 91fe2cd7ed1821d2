/** The jobs that the planner takes. Keys are spelt as in Python, so a job needs no translation. */

import type { ParamValues } from '../shader/params';

export type DType = 'uint8' | 'uint16' | 'float16' | 'float32';
export type Vec2 = readonly [number, number];
export type Rgba = readonly [number, number, number, number];

/** The stored value of white; null for floats. */
export function integerPeak(dtype: DType): number | null {
  return dtype === 'uint8' ? 255 : dtype === 'uint16' ? 65535 : null;
}

export interface ColorSpace {
  name: string;
  /** The matrix, row by row, from linear light in these primaries to linear sRGB. */
  to_srgb: readonly number[];
  /**
   * ICC's parameters [g, a, b, c, d, e, f]. A stored x becomes the linear light (a x + b)^g + e if
   * x >= d, and c x + f otherwise. The curve is mirrored for negative x. Null if the stored values
   * are linear.
   */
  curve: readonly number[] | null;
}

/** Describes an image without its pixels, which are height x width x channels with no padding. */
export interface ImageDescription {
  /** Identifies the pixel bytes. */
  id: string;
  width: number;
  height: number;
  /** Grey, grey and alpha, RGB, or RGBA. */
  channels: 1 | 2 | 3 | 4;
  dtype: DType;
  /** The stored values of black and white, in every channel. Without it, they are the dtype's. */
  data_range?: Vec2 | null;
  space: ColorSpace;
  /** The file's alpha convention. An array has none. */
  alpha: 'straight' | 'premultiplied' | null;
  name: string | null;
  layer: string | null;
  /** A name that is equal for layers that formats name differently, such as "rgba" and "page 1". */
  layer_meaning?: string | null;
  layers: readonly string[];
  notes: readonly string[];
}

/** The stored values of black and of white. */
export function blackAndWhite(image: Pick<ImageDescription, 'dtype' | 'data_range'>): Vec2 {
  return image.data_range ?? [0, integerPeak(image.dtype) ?? 1];
}

/**
 * Pixels travel between the kernel and the browser in chunks of this size, because a message over
 * 10 MiB closes the socket.
 */
export const CHUNK_BYTES = 4 * 2 ** 20;

export type Side = 'a' | 'b';

export interface ImagePair {
  a: ImageDescription | null;
  b: ImageDescription | null;
}

/**
 * The images for a shader's `// @input` lines, by name. The kernel finds them. For an input with no
 * image, `reason` says why it could not be read, or is empty if no image has that name.
 */
export type InputImages = Readonly<Record<string, ImageDescription | { reason: string }>>;

/** The settings that change what a shader draws. */
export interface RenderSettings {
  shader: string;
  params: ParamValues;
  scale: number;
  linear: boolean;
  clear_color: Rgba;
  object_grid: Vec2;
  mesh_grid: Vec2;
  is_3d: boolean;
  antialias: boolean;
  wireframe: boolean;
  touch: Vec2;
  time: number;
  size: Vec2 | null;
  /** Only the kernel sets it, so it is not among `RENDER_SETTINGS`. */
  inputs?: InputImages;
}

/**
 * The largest allowed value of each setting. The view's controls and Python's traits both use it.
 */
export const MOST = { object_grid: 32, mesh_grid: 5, fps: 240, exposure: 100 } as const;

export const RENDER_SETTINGS = [
  'shader',
  'params',
  'scale',
  'linear',
  'clear_color',
  'object_grid',
  'mesh_grid',
  'is_3d',
  'antialias',
  'wireframe',
  'touch',
  'time',
  'size',
] as const satisfies readonly (keyof RenderSettings)[];

/** Runs a shader over two images. */
export interface PictureJob extends ImagePair {
  kind: 'picture';
  settings: RenderSettings;
  /**
   * 'float32' gives the shader's own values, in the working space. The other dtypes give values as
   * A stores them. Null means A's own dtype.
   */
  dtype: DType | null;
  /** Whether the colour map of the shader's legend returns its argument instead of a colour. */
  isUnmapped?: boolean;
  /** Whether only this job uses the images, so that their decoded textures need not be kept. */
  isOneOff?: boolean;
  /** Whether an image is drawn for the first time. Most frames of a sequence are drawn only once. */
  hasNewImage?: boolean;
}

/** Computes a metric at each pixel of A, as one float32 channel. */
export interface MapJob extends ImagePair {
  kind: 'map';
  metric: 'ssim' | 'flip';
  /** FLIP's pixels per degree; null is the default. */
  ppd: number | null;
}

export type Job = PictureJob | MapJob;
