/** Stops key presses from reaching the notebook, where most letters edit or delete cells. */

/** Lumino runs no command for a key that is pressed in an element with this attribute. */
const SUPPRESS = 'data-lm-suppress-shortcuts';

/** Ctrl with Alt is AltGr, which types characters. */
export function isCommand({ metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  return metaKey || (ctrlKey && !altKey);
}

/** The notebook still gets its save key. Otherwise the browser would offer to save the page. */
export function isSave(event: KeyboardEvent): boolean {
  // Caps Lock makes the key a capital without Shift.
  return isCommand(event) && !event.shiftKey && event.key.toLowerCase() === 's';
}

export function keepKeysIn(root: HTMLElement, signal: AbortSignal): void {
  // Notebook 7 handles keys in the capture phase and checks the target first, so mark the target.
  const mark = (event: KeyboardEvent) => {
    const [target] = event.composedPath();
    if (target instanceof Element && root.contains(target)) {
      target.toggleAttribute(SUPPRESS, !isSave(event));
    }
  };
  window.addEventListener('keydown', mark, { capture: true, signal });
  root.addEventListener('keydown', (event) => isSave(event) || event.stopPropagation());
}
