/** Starts the views in the HTML that mantis_diff/page/markup.py writes. */

import { reasonOf } from '../../reason';
import { el } from '../../ui/dom';
import { mountThemedView, systemTheme } from '../themed-view';
import { PageHost } from './page-host';
import { PagePixels, readStudy } from './unpacking';

/** Shows a holder's study in place of its still pictures, until `signal` aborts. */
async function open(holder: HTMLElement, signal: AbortSignal): Promise<void> {
  const room = holder.appendChild(el('div', { class: 'live' }));
  signal.addEventListener('abort', () => {
    room.remove();
    holder.removeAttribute('data-live');
  });
  try {
    const study = await readStudy(holder);
    if (signal.aborted) return;
    const host = new PageHost(study, new PagePixels(holder, study.pixels, signal));
    mountThemedView(room, host, systemTheme, signal);
    holder.toggleAttribute('data-live', true);
    room.querySelector<HTMLElement>('.mantis-stage')?.focus({ preventScroll: true });
  } catch (error) {
    const text = `The viewer cannot start. ${reasonOf(error)}`;
    room.replaceChildren(el('p', { class: 'warning', role: 'alert' }, text));
  }
}

/** In a report, a pair's view opens only when the user asks for it. */
function offer(holder: HTMLElement, toggle: HTMLButtonElement): void {
  const [opens, closes] = [toggle.textContent, 'Close the viewer'];
  let life: AbortController | null = null;
  toggle.addEventListener('click', () => {
    life?.abort();
    life = life ? null : new AbortController();
    toggle.textContent = life ? closes : opens;
    toggle.ariaExpanded = String(life !== null);
    if (life)
      void open(holder, life.signal).then(() => holder.scrollIntoView({ block: 'nearest' }));
  });
  for (const picture of holder.querySelectorAll('figure > img')) {
    picture.addEventListener('click', () => toggle.click());
  }
  toggle.hidden = false;
}

export function showPage(): void {
  for (const holder of document.querySelectorAll<HTMLElement>('.study')) {
    const toggle = holder.querySelector('button');
    if (toggle) offer(holder, toggle);
    else void open(holder, new AbortController().signal);
  }
}
