/** How the user has chosen to look at a picture. */

import { outputKind } from '../../shader/output-kind';
import type { ImagePair, Vec2 } from '../job';
import { shownRange, type Display, type ShownRange } from './ranges';
import type { Tonemap } from './tonemaps';

/** How a view arranges its pictures. */
export const MODES = ['panes', 'diff', 'wipe', 'flicker', 'grid'] as const;

export const CHANNEL_CHOICES = ['rgba', 'rgb', 'r', 'g', 'b', 'a'] as const;
export type Channels = (typeof CHANNEL_CHOICES)[number];

/** The settings that change how pictures are shown, and never a capture or a metric. */
export interface DisplaySettings {
  /** In stops. */
  exposure: number;
  display: Display;
  tonemap: Tonemap | null;
}

export interface Look {
  exposure: number;
  channels: Channels;
  tonemap?: Tonemap | null;
  /** Without a range, the values are shown as colour. */
  range?: ShownRange | null;
  /** Reads one image pixel for each screen pixel, instead of averaging all that it covers. */
  isDraft?: boolean;
}

/** The look of A, B and every candidate. `values` is the range of all their values together. */
export function imageLook(
  { exposure, display, tonemap }: DisplaySettings,
  { a, b }: ImagePair,
  values: Vec2 | null,
  channels: Channels = 'rgba',
): Look {
  const range = shownRange(display, a ?? b, values);
  return { exposure, channels, tonemap: range ? null : tonemap, range };
}

/**
 * An output that shows the images gets the same look as the images. A difference gets only the
 * exposure, since a range or a tone curve would hide a small difference. A colour map gets none of
 * these, so that it matches its legend.
 */
export function outputLook(look: Look, shader: string): Look {
  const kind = outputKind(shader);
  if (kind === 'images') return look;
  return { ...look, exposure: kind === 'mapped' ? 0 : look.exposure, tonemap: null, range: null };
}
