/** Reads what a shader's output means: the error behind a colour map, or a single grey value. */

import { errorJob } from '../../plan/display/errors';
import type { ImagePair, RenderSettings } from '../../plan/job';
import { legendOf } from '../../shader/legend';
import type { ErrorMaps } from '../measures/error-maps';
import type { Samples } from '../pictures/picture';
import { clamp } from '../ui/pointer';

/** The value that a pixel's colour stands for, and its position on the legend, from 0 to 1. */
export interface Reading {
  value: number;
  place: number;
}

export interface MapReader {
  /** Whether the errors are still being rendered. A repaint follows. */
  isPending: boolean;
  /** Null for a colour that did not come from the map. */
  at(x: number, y: number): Reading | null;
}

export interface OutputReader {
  /** The errors, or null if the output is not colour-mapped. Calling it starts to render them. */
  errors(): MapReader | null;
  /** Replaces three equal channels with one, if the images are grey. */
  simplify(samples: Samples): Samples;
}

function asGrey(samples: Samples): Samples {
  const { values, peak } = samples;
  const isEqual = (value: number, at: number) =>
    at % 4 === 3 || Object.is(value, values[at - (at % 4)]);
  if (!values.every(isEqual)) return samples;
  const isOpaque = values.every((value, at) => at % 4 < 3 || value === (peak ?? 1));
  const kept = values.filter((_, at) => at % 4 === 0 || (at % 4 === 3 && !isOpaque));
  return { ...samples, values: kept, channels: isOpaque ? 'Y' : 'YA' };
}

export function outputReader(
  images: ImagePair,
  drawn: RenderSettings,
  maps: ErrorMaps,
): OutputReader {
  const present = [images.a, images.b].filter((image) => image !== null);
  const isGrey = present.length > 0 && present.every(({ channels }) => channels < 3);

  function errors(): MapReader | null {
    const legend = legendOf(drawn.shader, drawn.scale);
    const planned = legend && errorJob(images, drawn);
    const map = planned && maps.peek(planned);
    if (!legend || map === null) return null;
    const at = (x: number, y: number) => {
      const value = map?.valueAt(x, y) ?? null;
      if (value === null) return null;
      return { value, place: clamp((value - legend.min) / (legend.max - legend.min), 0, 1) };
    };
    return { isPending: !map, at };
  }
  return { errors, simplify: (samples) => (isGrey ? asGrey(samples) : samples) };
}
