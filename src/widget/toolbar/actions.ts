/** Actions that both a button and a key can start. */

import { MODES } from '../../plan/display/look';
import { MOST } from '../../plan/job';
import { reasonOf } from '../reason';
import type { Mode, State } from '../host';
import { clamp } from '../ui/pointer';
import type { Parts } from './parts';

/** The grid is offered only if there are candidates, or if it is already the mode. */
export function offeredModes({ candidates, mode }: State): readonly Mode[] {
  return MODES.filter((one) => one !== 'grid' || candidates.length > 0 || mode === 'grid');
}

/** Opens the grid. If it is already open, switches between the images and their diffs. */
export function toggleGrid({ host, viewing }: Parts): void {
  if (host.state.mode !== 'grid') return host.set({ mode: 'grid' });
  viewing.set({ gridShows: viewing.state.gridShows === 'b' ? 'output' : 'b' });
}

export function expose({ host }: Parts, stops: number): void {
  host.set({ exposure: clamp(host.state.exposure + stops, -MOST.exposure, MOST.exposure) });
}

export async function findWorst({ measures, navigator, notices, host }: Parts): Promise<void> {
  const statistics = await measures.refresh();
  if (statistics?.worst) return navigator.jumpTo(statistics.worst);
  const nothing = `No pixel differs${host.state.region ? ' in the region' : ''}.`;
  notices.notify(statistics ? nothing : 'The worst pixel needs both images and a kernel.', 'info');
}

export async function toggleFullScreen({ root, pictures, notices }: Parts): Promise<void> {
  try {
    if (root.matches(':fullscreen')) return await document.exitFullscreen();
    // Keep the cell's height, or the notebook would scroll, and might treat the view as hidden.
    const holder = root.parentElement?.style;
    holder?.setProperty('min-height', `${root.offsetHeight}px`);
    const restore = () => {
      if (root.matches(':fullscreen')) return;
      holder?.removeProperty('min-height');
      root.onfullscreenchange = root.onfullscreenerror = null;
    };
    root.onfullscreenchange = root.onfullscreenerror = restore;
    await root.requestFullscreen();
    pictures.focus();
  } catch (error) {
    notices.notify(`This page cannot go full screen. ${reasonOf(error)}`, 'error');
  }
}
