/** Puts the panes in their places, with splitters between them. */

import { Panel, Widget } from '@lumino/widgets';
import type { Size } from '../../plan/builder';
import { arrange, type Arrangement } from './arrangement';
import type { Pane } from './pane';
import { HANDLE_SIZE, Split } from './split';

function createSlot(): Widget {
  const slot = new Widget();
  slot.addClass('mantis-slot');
  return slot;
}

export class Layout {
  readonly widget = new Panel();
  private readonly slots = [createSlot(), createSlot(), createSlot()] as const;
  private readonly inner = new Split('Between A and B', this.slots[0], this.slots[1]);
  private readonly outer = new Split(
    'Between the images and the output',
    this.inner,
    this.slots[2],
  );
  private arrangement: Arrangement | null = null;

  constructor() {
    this.widget.addWidget(this.outer);
  }

  /** The elements whose size decides that of a pane. */
  get boxes(): readonly HTMLElement[] {
    return [this.widget, ...this.slots].map(({ node }) => node);
  }

  /** Takes one pane, or three. `aspect` is that of their pictures. */
  place(panes: readonly Pane[], room: Size, aspect: number): void {
    this.slots.slice(-panes.length).forEach((slot, index) => {
      const node = panes[index]?.node;
      if (node && node.parentElement !== slot.node) slot.node.replaceChildren(node);
    });
    const arrangement = panes.length > 1 ? arrange(room, aspect) : null;
    this.inner.setHidden(!arrangement);
    if (arrangement && arrangement !== this.arrangement) this.divide(arrangement, room);
    this.arrangement = arrangement;
  }

  private divide({ outer, inner, share }: Arrangement, room: Size): void {
    // In a line, the first two have a handle between them, and must still be as large as the third.
    const length = outer === 'horizontal' ? room.width : room.height;
    const extra = outer === inner ? ((1 - share) * HANDLE_SIZE) / length : 0;
    this.outer.divide(outer, share + extra);
    this.inner.divide(inner, 0.5);
  }
}
