/** Arranges three panes so that their pictures are as large as possible. Lengths are CSS pixels. */

import type { Size } from '../../plan/builder';

/** The height of `.mantis-footer` in stage.css. */
export const FOOTER_HEIGHT = 44;
const NARROWEST_PANE = 150;
/**
 * A row of equal panes is the easiest to compare and the least tall, so another arrangement must
 * beat it by this factor.
 */
const ROW_BONUS = 1.2;

export interface Arrangement {
  /** The direction of the split between the two images and the output. */
  outer: 'horizontal' | 'vertical';
  /** The direction of the split between A and B. */
  inner: 'horizontal' | 'vertical';
  /** The part of the outer split that A and B take. */
  share: number;
}

const ROW: Arrangement = { outer: 'horizontal', inner: 'horizontal', share: 2 / 3 };
const COLUMN: Arrangement = { outer: 'vertical', inner: 'vertical', share: 2 / 3 };
const BESIDE: Arrangement = { outer: 'horizontal', inner: 'vertical', share: 1 / 3 };
const ABOVE: Arrangement = { outer: 'vertical', inner: 'horizontal', share: 0.37 };

function paneSizes({ outer, inner, share }: Arrangement, room: Size): [Size, Size] {
  const part = (size: Size, direction: Arrangement['outer'], fraction: number): Size =>
    direction === 'horizontal'
      ? { ...size, width: size.width * fraction }
      : { ...size, height: size.height * fraction };
  return [part(part(room, outer, share), inner, 0.5), part(room, outer, 1 - share)];
}

function pictureWidth({ width, height }: Size, aspect: number): number {
  return Math.min(width, (height - FOOTER_HEIGHT) * aspect);
}

export function arrange(room: Size, aspect: number): Arrangement {
  const score = (arrangement: Arrangement) => {
    const [input, output] = paneSizes(arrangement, room);
    // A pane too narrow for its caption loses to any other.
    if (input.width < NARROWEST_PANE) return input.width - NARROWEST_PANE;
    const widths = 2 * pictureWidth(input, aspect) + pictureWidth(output, aspect);
    return arrangement === ROW ? ROW_BONUS * widths : widths;
  };
  return [ROW, BESIDE, ABOVE, COLUMN].reduce((best, next) =>
    score(next) > score(best) ? next : best,
  );
}

/** The smallest height, up to the room's, at which the pictures reach their largest size. */
export function neededHeight(room: Size, aspect: number, isSplit: boolean): number {
  const panes = isSplit ? paneSizes(arrange(room, aspect), room) : [room];
  const fill = ({ width, height }: Size) => (width / aspect + FOOTER_HEIGHT) / height;
  return Math.ceil(room.height * Math.min(Math.max(...panes.map(fill)), 1));
}
