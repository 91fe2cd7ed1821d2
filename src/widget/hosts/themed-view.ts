/** Mounts the view where there is no JupyterLab, with its own styles and a light or dark palette. */

import './bundle.css';
import type { Host } from '../host';
import { el } from '../ui/dom';
import { mountView } from '../view';

/** All the CSS that the bundle imports; scripts/view-bundle.mjs defines it. */
declare const BUNDLED_CSS: string;

/** Calls back now, and whenever the theme may have changed, until `signal` aborts. */
export type ThemeWatcher = (show: (isDark: boolean) => void, signal: AbortSignal) => void;

const DARK_NOTEBOOKS = [
  'body.vscode-dark',
  'body.vscode-high-contrast:not(.vscode-high-contrast-light)',
  'html[theme=dark]', // Colab
  'body.dark', // marimo
  'body[data-jp-theme-light=false]',
].join();

export const notebookTheme: ThemeWatcher = (show, signal) => {
  const parts = [document.documentElement, document.body];
  const look = () => show(parts.some((part) => part.matches(DARK_NOTEBOOKS)));
  const observer = new MutationObserver(look);
  for (const part of parts) observer.observe(part, { attributes: true });
  signal.addEventListener('abort', () => observer.disconnect());
  look();
};

export const systemTheme: ThemeWatcher = (show, signal) => {
  const query = matchMedia('(prefers-color-scheme: dark)');
  query.addEventListener('change', () => show(query.matches), { signal });
  show(query.matches);
};

export function mountThemedView(
  element: HTMLElement,
  host: Host,
  watchTheme: ThemeWatcher,
  signal: AbortSignal,
): void {
  if (signal.aborted) return;
  // The styles stay beside the view, since it may end up in a shadow root.
  const styles = element.appendChild(el('style', {}, BUNDLED_CSS));
  signal.addEventListener('abort', () => styles.remove());
  watchTheme((isDark) => (element.dataset.mantisTheme = isDark ? 'dark' : 'light'), signal);
  mountView(element, host, signal);
}
