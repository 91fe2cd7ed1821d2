/** Lumino's split panels, with handles that a keyboard can move. */

import { MessageLoop, type Message } from '@lumino/messaging';
import { SplitPanel, Widget } from '@lumino/widgets';
import { setAttributes } from '../ui/dom';
import { clamp, makeHandle } from '../ui/pointer';

/** In CSS pixels. */
export const HANDLE_SIZE = 7;
const KEY_STEP = 0.04;

export class Split extends SplitPanel {
  /** The first widget's part of the room. */
  private share = 0.5;
  private length = 0;

  constructor(label: string, first: Widget, second: Widget) {
    super({ spacing: HANDLE_SIZE });
    this.addClass('mantis-split');
    this.addWidget(first);
    this.addWidget(second);
    for (const handle of this.handles) {
      setAttributes(handle, { role: 'separator', 'aria-label': label });
      makeHandle(handle, (direction) => {
        this.divide(this.orientation, clamp(this.share + direction * KEY_STEP, 0.1, 0.9));
      });
    }
    this.handleMoved.connect(() => {
      // The sizes follow a moved handle only at the next update.
      MessageLoop.sendMessage(this, Widget.Msg.UpdateRequest);
      this.keep(this.relativeSizes()[0] ?? this.share);
    });
    this.keep(this.share);
  }

  divide(orientation: SplitPanel.Orientation, share: number): void {
    this.orientation = orientation;
    this.setRelativeSizes([share, 1 - share]);
    this.keep(share);
  }

  /** Keeps the proportion during a resize. Lumino would change both sides by the same amount. */
  protected override notifyLayout(message: Message): void {
    if (message.type === 'resize') {
      const length = this.node[this.orientation === 'horizontal' ? 'offsetWidth' : 'offsetHeight'];
      // Do this only if the length changed, because a drag reports its share only when it ends.
      if (length !== this.length) this.setRelativeSizes([this.share, 1 - this.share], false);
      this.length = length;
    }
    super.notifyLayout(message);
  }

  private keep(share: number): void {
    this.share = share;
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
 * Lays out a widget whose node is in plain DOM, at once. `Widget.attach` is not suitable: it needs
 * the node to be in the page already, and a notebook moves its cells' nodes in and out.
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

/** Disposes of such a widget, whether or not the page still holds its node. */
export function takeDown(widget: Widget): void {
  if (widget.isAttached) {
    MessageLoop.sendMessage(widget, Widget.Msg.BeforeDetach);
    MessageLoop.sendMessage(widget, Widget.Msg.AfterDetach);
  }
  widget.dispose();
}
