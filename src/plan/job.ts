/** What a planner is asked for. Keys are spelt as in Python, so a job crosses over unchanged. */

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
  /** Linear light in these primaries to linear sRGB, row by row. */
  to_srgb: readonly number[];
  /**
   * ICC's [g, a, b, c, d, e, f], from a stored x to linear light: (a x + b)^g + e from d up, and
   * c x + f below; mirrored for negative x. Null where the stored values are linear.
   */
  curve: readonly number[] | null;
}

/** Describes an image without its pixels, which are height x width x channels with no padding. */
export interface ImageDescription {
  /** Names the pixel bytes. */
  id: string;
  width: number;
  height: number;
  /** Grey, grey and alpha, RGB, or RGBA. */
  channels: 1 | 2 | 3 | 4;
  dtype: DType;
  /** The stored values of black and white, in every channel. Without it, they are the dtype's. */
  data_range?: Vec2 | null;
  space: ColorSpace;
  /** The file's convention. Arrays have none. */
  alpha: 'straight' | 'premultiplied' | null;
  name: string | null;
  layer: string | null;
  /** The same for layers that formats name differently, such as "rgba" and "page 1". */
  layer_meaning?: string | null;
  layers: readonly string[];
  notes: readonly string[];
}

/** The stored values of black and of white. */
export function blackAndWhite(image: Pick<ImageDescription, 'dtype' | 'data_range'>): Vec2 {
  return image.data_range ?? [0, integerPeak(image.dtype) ?? 1];
}

/** Pixels travel between kernel and browser in chunks of this size: over 10 MiB closes the socket. */
export const CHUNK_BYTES = 4 * 2 ** 20;

export type Side = 'a' | 'b';

export interface ImagePair {
  a: ImageDescription | null;
  b: ImageDescription | null;
}

/**
 * The images for a shader's `// @input` lines, by name. The kernel finds them. Where it found none,
 * `reason` is why one could not be read, or empty if there is none of that name.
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

/** The largest values that settings take, for the view's controls and Python's traits alike. */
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
   * 'float32' gives the shader's own values, in the working space. The others give values as A
   * stores them; null is A's own dtype.
   */
  dtype: DType | null;
  /** The colour map of the shader's legend gives its argument, and not a colour. */
  isUnmapped?: boolean;
  /** No later job draws these images, and nothing shows them, so they need not be kept decoded. */
  isOneOff?: boolean;
}

/** Computes a metric at each pixel of A, as one float32 channel. */
export interface MapJob extends ImagePair {
  kind: 'map';
  metric: 'ssim' | 'flip';
  /** FLIP's pixels per degree; null is the default. */
  ppd: number | null;
}

export type Job = PictureJob | MapJob;
