/** How the user has chosen to look at a picture. */

import { outputKind } from '../../shader/output-kind';
import type { ImagePair, Vec2 } from '../job';
import { shownRange, type Display, type ShownRange } from './ranges';
import type { Tonemap } from './tonemaps';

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
  /** With none, the values are shown as colour. */
  range?: ShownRange | null;
  /** Takes one pixel of the image for each of the screen, where it would average many. */
  isDraft?: boolean;
}

/** For A, B and every candidate. `values` is the range that they take together. */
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
 * An output that shows the images looks as they do. A difference takes exposure alone, since a
 * range or a tone curve would hide a small one. A colour map must stay as its legend shows it.
 */
export function outputLook(look: Look, shader: string): Look {
  const kind = outputKind(shader);
  if (kind === 'images') return look;
  return { ...look, exposure: kind === 'mapped' ? 0 : look.exposure, tonemap: null, range: null };
}
