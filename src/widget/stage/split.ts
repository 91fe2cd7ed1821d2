/** Lumino's split panels, with handles that a keyboard can move. */

import { MessageLoop } from '@lumino/messaging';
import { SplitPanel, Widget } from '@lumino/widgets';
import { setAttributes } from '../ui/dom';
import { makeHandle } from '../ui/pointer';

const KEY_STEP = 0.04;

export class Split extends SplitPanel {
  constructor(label: string, first: Widget, second: Widget) {
    super({ spacing: 1 });
    this.addClass('mantis-split');
    this.addWidget(first);
    this.addWidget(second);
    for (const handle of this.handles) {
      setAttributes(handle, { role: 'separator', 'aria-label': label });
      makeHandle(handle, (direction) => {
        const [share = 0.5] = this.relativeSizes();
        this.divide(this.orientation, Math.min(Math.max(share + direction * KEY_STEP, 0.1), 0.9));
      });
    }
    this.handleMoved.connect(() => this.describe(this.relativeSizes()[0] ?? 0.5));
    this.divide('horizontal', 0.5);
  }

  /** Gives the first widget `share` of the room. */
  divide(orientation: SplitPanel.Orientation, share: number): void {
    this.orientation = orientation;
    this.setRelativeSizes([share, 1 - share]);
    this.describe(share);
  }

  private describe(share: number): void {
    const across = this.orientation === 'horizontal' ? 'vertical' : 'horizontal';
    for (const handle of this.handles) {
      setAttributes(handle, {
        'aria-valuenow': Math.round(100 * share),
        'aria-orientation': across,
      });
    }
  }
}

/**
 * Lays out a widget whose node lies in plain DOM, at once. `Widget.attach` would not do: it wants
 * the page to hold the node already, and a notebook moves its cells' nodes in and out.
 */
export function layOut(widget: Widget): void {
  if (!widget.isAttached) {
    MessageLoop.sendMessage(widget, Widget.Msg.BeforeAttach);
    MessageLoop.sendMessage(widget, Widget.Msg.AfterAttach);
  }
  const settle = (part: Widget) => {
    MessageLoop.sendMessage(part, Widget.Msg.FitRequest);
    MessageLoop.sendMessage(part, Widget.ResizeMessage.UnknownSize);
    for (const child of part.children()) settle(child);
  };
  settle(widget);
}
