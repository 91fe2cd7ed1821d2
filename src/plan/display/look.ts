/** How the user has chosen to look at a picture. */

import type { Tonemap } from './tonemaps';

export const CHANNEL_CHOICES = ['rgba', 'rgb', 'r', 'g', 'b', 'a'] as const;
export type Channels = (typeof CHANNEL_CHOICES)[number];

/** Shows values as data: `low` is black or the first colour, and `high` is white or the last. */
export interface ShownRange {
  kind: 'normalized' | 'signed' | 'false-color';
  /** As A stores them, where white is 1. */
  low: number;
  high: number;
  isLog: boolean;
}

export interface Look {
  /** In stops. */
  exposure: number;
  channels: Channels;
  tonemap?: Tonemap | null;
  /** With none, the values are shown as colour. */
  range?: ShownRange | null;
  /** Takes one pixel of the image for each of the screen, where it would average many. */
  isDraft?: boolean;
}

/** Exposure narrows a range, towards zero if it is signed and otherwise towards its low end. */
export function exposedRange(range: ShownRange, exposure: number): ShownRange {
  const { kind, low, high, isLog } = range;
  const gain = 2 ** exposure;
  if (kind === 'signed' || isLog) return { ...range, low: low / gain, high: high / gain };
  // A float32 cannot tell values apart that are closer than this.
  return { ...range, high: low + Math.max((high - low) / gain, Math.abs(low) * 2 ** -23) };
}
