/** How an image's values become the screen's colours. Both painters follow it. */

import type { Size } from '../plan/builder';
import { conversionMatrix, SRGB } from '../plan/color';
import type { ColorSpace } from '../plan/job';
import type { Rectangle } from './readback';

export const CHANNEL_CHOICES = ['rgba', 'rgb', 'r', 'g', 'b', 'a'] as const;
export type Channels = (typeof CHANNEL_CHOICES)[number];

export interface Look {
  /** In stops. */
  exposure: number;
  channels: Channels;
  /** Takes one pixel of the image for each of the screen, where it would average many. */
  isDraft?: boolean;
}

/** What an image's numbers mean. */
export interface Meaning {
  space: ColorSpace;
  isPremultiplied: boolean;
  /** The space whose R, G and B are shown singly: A's, so that panes can be compared. */
  reference: ColorSpace;
}

export const ALPHA_USES = ['ignored', 'straight', 'premultiplied', 'shown'] as const;

export interface Shading {
  /** The image's linear light to the screen's, exposure included, row by row. */
  matrix: readonly number[];
  gain: number;
  isFiltered: boolean;
  alpha: (typeof ALPHA_USES)[number];
  /** Whether a non-finite R, G, B or A marks its pixel. */
  watched: readonly boolean[];
}

export const NAN_MARK = [1, 0, 1] as const;
export const INFINITY_MARK = [0, 1, 1] as const;

const DISPLAY_P3: ColorSpace = {
  ...SRGB,
  name: 'display-p3',
  to_srgb: [
    1.224940176, -0.224940176, 0, -0.042056955, 1.042056955, 0, -0.019637555, -0.078636046,
    1.098273601,
  ],
};

export function screenGamut(): PredefinedColorSpace {
  return matchMedia('(color-gamut: p3)').matches ? 'display-p3' : 'srgb';
}

export function shadingOf(meaning: Meaning, look: Look, gamut: PredefinedColorSpace): Shading {
  const { channels } = look;
  const gain = 2 ** look.exposure;
  let matrix = conversionMatrix(meaning.space, gamut === 'srgb' ? SRGB : DISPLAY_P3);
  if (channels === 'r' || channels === 'g' || channels === 'b') {
    const start = 3 * 'rgb'.indexOf(channels);
    const row = conversionMatrix(meaning.space, meaning.reference).slice(start, start + 3);
    matrix = [...row, ...row, ...row];
  }
  const blended = meaning.isPremultiplied ? 'premultiplied' : 'straight';
  return {
    matrix: matrix.map((entry) => entry * gain),
    gain,
    isFiltered: !look.isDraft,
    alpha: channels === 'rgba' ? blended : channels === 'a' ? 'shown' : 'ignored',
    watched: [...'rgba'].map((name) => channels.includes(name)),
  };
}

/** The part of `box` that lies inside `room`; it may be empty. */
export function visiblePart(box: Rectangle, room: Size): Rectangle {
  const inside = (value: number, end: number) => Math.min(Math.max(value, 0), end);
  const [x, y] = [inside(box.x, room.width), inside(box.y, room.height)];
  const width = inside(box.x + box.width, room.width) - x;
  return { x, y, width, height: inside(box.y + box.height, room.height) - y };
}
