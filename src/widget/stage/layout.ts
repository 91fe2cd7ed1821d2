/** Puts the panes in their places, with splitters between them or in a grid. */

import { Panel, Widget } from '@lumino/widgets';
import type { Size } from '../../plan/builder';
import { el, keepChildren } from '../ui/dom';
import { arrange, type Arrangement } from './arrangement';
import { columnsFor } from './grid';
import type { Pane } from './pane';
import { HANDLE_SIZE, Split } from './split';
import './grid.css';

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
  /** Holds the captions that the grid's tiles share. */
  readonly gridFooter = el('div', { class: 'mantis-footer' });
  private readonly tiles = el('div', { class: 'mantis-tiles' });
  private readonly grid = new Widget();
  private arrangement: Arrangement | null = null;

  constructor() {
    this.grid.addClass('mantis-grid');
    this.grid.node.append(this.tiles, this.gridFooter);
    this.widget.addWidget(this.outer);
    this.widget.addWidget(this.grid);
  }

  /** The elements whose size decides that of a pane. */
  get boxes(): readonly HTMLElement[] {
    return [this.widget, ...this.slots].map(({ node }) => node);
  }

  /** `aspect` is the aspect ratio of the panes' pictures. */
  placeInGrid(panes: readonly Pane[], room: Size, aspect: number): void {
    this.outer.hide();
    this.grid.show();
    this.arrangement = null;
    keepChildren(
      this.tiles,
      panes.map(({ node }) => node),
    );
    this.tiles.style.setProperty(
      '--mantis-columns',
      String(columnsFor(panes.length, room, aspect)),
    );
  }

  /** Takes one pane, or three. */
  placeInSplits(panes: readonly Pane[], room: Size, aspect: number): void {
    this.grid.hide();
    this.outer.show();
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
    // If all three are in a line, the first two need extra room for the handle between them.
    const length = outer === 'horizontal' ? room.width : room.height;
    const extra = outer === inner ? ((1 - share) * HANDLE_SIZE) / length : 0;
    this.outer.divide(outer, share + extra);
    this.inner.divide(inner, 0.5);
  }
}
