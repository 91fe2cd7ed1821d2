/** A video's format and the times of its frames. The recorder and `w.record` both use them. */

import type { Param } from '../../shader/params';
import { paramsOf } from '../../shader/program';
import { isSameList, SRGB, storedSpace } from '../color';
import type { ImagePair, RenderSettings, Vec2 } from '../job';
import { outputSize } from '../picture';
import { meaningOfOutput, shadingOf, type Shading } from './shading';

/** Opaque 8-bit sRGB over black. */
export interface VideoFormat {
  width: number;
  height: number;
  /** The size to capture at, and the position of the capture in the frame. */
  size: Vec2;
  origin: Vec2;
  /** The number of columns and rows that repeat the edge, to make the video's sides even. */
  padding: Vec2;
  /** The dtype to capture. Outside sRGB, 8 bits would band or clip before the conversion. */
  dtype: 'uint8' | 'float16';
  /** Converts a capture to 8-bit sRGB with alpha. It is null if no conversion is needed. */
  shading: Shading | null;
  /** Whether the colour still has to be multiplied by its alpha. */
  isStraight: boolean;
}

export function videoFormat(
  images: ImagePair,
  settings: Pick<RenderSettings, 'size'>,
): VideoFormat {
  const { width, height } = outputSize(images, settings);
  const space = storedSpace(images.a);
  const isSrgb = isSameList(space.curve, SRGB.curve) && isSameList(space.to_srgb, SRGB.to_srgb);
  const meaning = meaningOfOutput(images.a);
  const isStraight = !meaning.isPremultiplied;
  const shading = shadingOf(
    meaning,
    { exposure: 0, channels: isStraight ? 'rgba' : 'rgb' },
    'srgb',
  );
  return {
    width: width + (width % 2),
    height: height + (height % 2),
    size: [width, height],
    origin: [0, 0],
    padding: [width % 2, height % 2],
    dtype: isSrgb ? 'uint8' : 'float16',
    // A video is made for presenting, so NaN and infinity are not marked.
    shading: isSrgb ? null : { ...shading, watched: shading.watched.map(() => false) },
    isStraight,
  };
}

/**
 * The format of a later frame, whose images may have another size or colour space. Its picture is
 * fitted inside the first frame's, and keeps its aspect ratio.
 */
export function videoFormatWithin(
  first: VideoFormat,
  images: ImagePair,
  settings: Pick<RenderSettings, 'size'>,
): VideoFormat {
  const own = videoFormat(images, settings);
  const [across, down] = first.size;
  const zoom = Math.min(across / own.size[0], down / own.size[1]);
  const scaled = (length: number) => Math.max(1, Math.round(length * zoom));
  const size = [scaled(own.size[0]), scaled(own.size[1])] as const;
  const origin = [(across - size[0]) >> 1, (down - size[1]) >> 1] as const;
  const { width, height, padding } = first;
  return { ...own, width, height, padding, size, origin };
}

export interface Schedule {
  count: number;
  fps: number;
  /** Whether `progress` runs from 0 at the first frame to 1 at the last. */
  sweeps: boolean;
}

/** Whether this is the parameter that a sweep moves. */
export function isProgress({ name, kind }: Param): boolean {
  return name === 'progress' && kind === 'scalar';
}

/** `sweep` has no effect on a shader that has no such parameter. */
export function videoSchedule(
  shader: string,
  seconds: number,
  fps: number,
  sweep: boolean,
): Schedule {
  const count = Math.max(1, Math.round(seconds * fps));
  return { count, fps, sweeps: sweep && paramsOf(shader).some(isProgress) };
}

/** The settings that replace the widget's own for the frame at `index`. */
export function videoSettings(
  { count, fps, sweeps }: Schedule,
  params: RenderSettings['params'],
  index: number,
): Pick<RenderSettings, 'time' | 'params'> {
  const progress = index / Math.max(1, count - 1);
  return { time: index / fps, params: sweeps ? { ...params, progress } : params };
}
