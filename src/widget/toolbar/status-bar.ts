/** The strip under the pictures: the metrics, and the controls for display and zoom. */

import { CHANNEL_CHOICES } from '../../plan/display/look';
import { formatNumber } from '../measures/numbers';
import { button, setPressed } from '../ui/controls';
import { el } from '../ui/dom';
import { findWorst, toggleFullScreen } from './actions';
import { createDisplayMenu, createExposure } from './display-controls';
import { createMetricMenu } from './metric-menu';
import type { Parts } from './parts';

export function createStatusBar(parts: Parts) {
  const { host, viewing, navigator, measures, signal } = parts;
  const statistics = button({ label: 'Histogram', icon: 'histogram' }, () => {
    const isOpen = Boolean(measures.details.element.hidden);
    measures.details.setOpen(isOpen);
    setPressed(statistics, isOpen);
  });
  setPressed(statistics, false);
  const worstLook = { label: 'Worst pixel', title: 'Jump to the worst pixel (W)' };
  const worst = button({ ...worstLook, icon: 'target' }, () => void findWorst(parts));
  const regionLook = { label: 'Select a region', title: 'Select a region (Shift+drag)' };
  const region = button({ ...regionLook, icon: 'region' }, () => {
    viewing.set({ isSelecting: !viewing.state.isSelecting });
  });
  region.hidden = !host.can('measureRegion');

  const channels = el(
    'select',
    { 'aria-label': 'Channels', title: 'Channels (C)' },
    ...CHANNEL_CHOICES.map((value) => el('option', { value }, value.toUpperCase())),
  );
  channels.addEventListener('change', () => {
    viewing.set({ channels: CHANNEL_CHOICES[channels.selectedIndex] ?? 'rgba' });
  });
  const zoom = el('span', { class: 'mantis-zoom mantis-quiet', title: 'Zoom' });
  const fit = button({ label: 'Fit', title: 'Fit (F)' }, () => navigator.fit());
  const actual = button({ label: '1:1', title: 'Actual size (0)' }, () => navigator.zoomTo(1));
  const fullScreen = button({ label: 'Full screen', icon: 'fullScreen' }, () => {
    void toggleFullScreen(parts);
  });

  const measuring = el(
    'div',
    { class: 'mantis-group' },
    ...createMetricMenu(parts),
    statistics,
    worst,
    region,
  );
  const element = el(
    'div',
    { class: 'mantis-bar mantis-status-bar' },
    measures.strip,
    parts.why.button,
    el(
      'div',
      { class: 'mantis-end' },
      measuring,
      el(
        'div',
        { class: 'mantis-group' },
        createExposure(host, signal),
        channels,
        ...createDisplayMenu(host, signal),
      ),
      el('div', { class: 'mantis-group' }, zoom, fit, actual, fullScreen),
    ),
  );

  function show(): void {
    const { a, b } = host.state.images;
    const factor = navigator.zoom;
    const text = factor === null ? '' : `${formatNumber(100 * factor, factor < 1 ? 2 : 3)}%`;
    if (zoom.textContent !== text) zoom.textContent = text;
    if (channels.value !== viewing.state.channels) channels.value = viewing.state.channels;
    statistics.disabled = !a && !b;
    worst.disabled = region.disabled = !a || !b;
    setPressed(region, viewing.state.isSelecting);
  }
  show();
  return { element, show, toggleHistogram: () => statistics.click() };
}
