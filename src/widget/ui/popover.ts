/** Small panels in the browser's top layer, where no output area clips them. */

import { cycled } from './cycled';
import { ARROWS, clamp } from './pointer';
import { el, type Child } from './dom';

const MARGIN = 4;

/** A panel that `opener` opens beside itself. Put it in the page right after the opener. */
export function popover(opener: HTMLButtonElement, ...children: Child[]): HTMLElement {
  const panel = el('div', { class: 'mantis-popover', popover: 'auto' }, ...children);
  opener.popoverTargetElement = panel;
  opener.setAttribute('aria-expanded', 'false');
  const place = () => {
    const [anchor, { width, height }] = [opener, panel].map((part) =>
      part.getBoundingClientRect(),
    ) as [DOMRect, DOMRect];
    const fitsBelow = anchor.bottom + height + 2 * MARGIN < innerHeight;
    const top = fitsBelow ? anchor.bottom + MARGIN : anchor.top - height - MARGIN;
    panel.style.top = `${Math.max(top, MARGIN)}px`;
    panel.style.left = `${clamp(anchor.right - width, MARGIN, innerWidth - width - MARGIN)}px`;
  };
  panel.addEventListener('beforetoggle', ({ newState }) => {
    opener.setAttribute('aria-expanded', String(newState === 'open'));
    // By the next animation frame the panel has a size, but is not painted yet.
    if (newState === 'open') requestAnimationFrame(place);
  });
  // Its content may arrive later, and change its size.
  new MutationObserver(() => panel.matches(':popover-open') && place()).observe(panel, {
    childList: true,
  });
  return panel;
}

/** A popover of buttons, which closes when one is pressed. Arrow keys move among them. */
export function menu(opener: HTMLButtonElement, items: readonly HTMLButtonElement[]): HTMLElement {
  const panel = popover(opener, ...items);
  panel.classList.add('mantis-menu');
  // Close the menu before the item acts, so that anything the item opens keeps the focus.
  panel.addEventListener('click', () => panel.hidePopover(), { capture: true });
  const move = (event: KeyboardEvent) => {
    const direction = ARROWS[event.key]?.[1];
    if (!direction || !panel.matches(':popover-open')) return;
    event.preventDefault();
    const enabled = items.filter(({ disabled }) => !disabled);
    cycled(enabled, event.target as HTMLButtonElement, direction).focus();
  };
  opener.addEventListener('keydown', move);
  panel.addEventListener('keydown', move);
  return panel;
}
