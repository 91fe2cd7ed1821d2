/** Keeps key presses from the notebook, where most letters edit or delete cells. */

/** Lumino runs no command for a key pressed in an element that has this. */
const SUPPRESS = 'data-lm-suppress-shortcuts';

/** Ctrl with Alt is AltGr, which types characters. */
export function isCommand({ metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  return metaKey || (ctrlKey && !altKey);
}

/** Saving the notebook is let through: the browser would offer to save the page instead. */
const isSave = (event: KeyboardEvent) => isCommand(event) && !event.shiftKey && event.key === 's';

export function keepKeysIn(root: HTMLElement, signal: AbortSignal): void {
  // Notebook 7 takes keys on their way down, and matches the target before it looks further up.
  const mark = (event: KeyboardEvent) => {
    const [target] = event.composedPath();
    if (target instanceof Element && root.contains(target)) {
      target.toggleAttribute(SUPPRESS, !isSave(event));
    }
  };
  window.addEventListener('keydown', mark, { capture: true, signal });
  root.addEventListener('keydown', (event) => isSave(event) || event.stopPropagation());
}
