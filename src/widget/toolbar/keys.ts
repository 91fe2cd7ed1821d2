/** The keyboard shortcuts, and the overlay that lists them. They match tev's where possible. */

import { CHANNEL_CHOICES } from '../../plan/display/look';
import { layerStepper } from '../stage/layers';
import { button } from '../ui/controls';
import { cycled } from '../ui/cycled';
import { el } from '../ui/dom';
import { ARROWS } from '../ui/pointer';
import { expose, findWorst, offeredModes, toggleFullScreen, toggleGrid } from './actions';
import { isCommand, keepKeysIn } from './containment';
import { DISPLAY_CHOICES, TONEMAP_CHOICES, toggleNormalized } from './display-controls';
import { fitScale } from './fit-scale';
import type { Parts } from './parts';

const TYPING =
  'select, textarea, [contenteditable], input:not([type=range], [type=checkbox]), dialog *';
/** These keys are shortcuts only on the pictures. Elsewhere they keep their usual meaning. */
const CONTROL_KEYS = [' ', 'Enter', 'Home', 'End', ...Object.keys(ARROWS)];

interface Binding {
  /** The key as the overlay shows it. */
  shown: string;
  meaning: string;
  /** Letters are in lower case, with 'Shift+' if needed. Absent for entries with no action. */
  keys?: readonly string[];
  /** `index` is the key's place in `keys`. */
  act?: (index: number) => void;
}

interface Toggles {
  histogram(): void;
  help(): void;
}

const directionOf = (index: number) => (index === 0 ? 1 : -1);

function bindingsOf(parts: Parts, toggles: Toggles): Binding[] {
  const { host, clock, frameBar, viewing, navigator } = parts;
  const { stepper } = frameBar;
  const bind = (shown: string, meaning: string, keys: string[], act: (index: number) => void) => ({
    shown,
    meaning,
    keys,
    act,
  });
  const names = () => host.state.candidates.map(({ name }) => name);
  const pick = (selected: string | null | undefined) => {
    if (typeof selected === 'string') host.set({ selected });
  };
  const playOrPause = () => {
    const { flicker } = viewing.state;
    if (host.state.mode === 'flicker')
      viewing.set({ flicker: { ...flicker, isPaused: !flicker.isPaused } });
    else if (stepper.count > 0) stepper.setPlaying(!stepper.isPlaying);
    else clock.timeline.togglePlaying();
  };
  const stepLayer = layerStepper(host, parts.notices.notify, parts.signal);
  const layerBinding = bind('L / Shift+L', 'Next / previous layer', ['l', 'Shift+l'], (i) =>
    stepLayer(directionOf(i)),
  );
  const regionBindings = [
    { shown: 'Shift+drag', meaning: 'Select a region' },
    bind('S', 'Select the visible area', ['s'], () => navigator.selectInSight()),
  ];
  return [
    bind('+ / -', 'Zoom in / out', ['-', '_', '+', '='], (i) => navigator.zoomBy(i < 2 ? -1 : 1)),
    bind('F / 0', 'Fit / actual size', ['f', '0'], (i) =>
      i ? navigator.zoomTo(1) : navigator.fit(),
    ),
    bind('Arrows', 'Pan', Object.keys(ARROWS), (i) =>
      navigator.move(Object.values(ARROWS)[i] ?? [0, 0]),
    ),
    bind('W', 'Jump to the worst pixel', ['w'], () => void findWorst(parts)),
    bind('A', 'Fit the scale to the error', ['a'], () => void fitScale(parts)),
    bind('E / Shift+E', 'Exposure up / down', ['e', 'Shift+e'], (i) =>
      expose(parts, directionOf(i) / 2),
    ),
    bind('C / Shift+C', 'Next / previous channel', ['c', 'Shift+c'], (i) => {
      viewing.set({ channels: cycled(CHANNEL_CHOICES, viewing.state.channels, directionOf(i)) });
    }),
    bind('D / Shift+D', 'Next / previous display', ['d', 'Shift+d'], (i) => {
      host.set({ display: cycled(DISPLAY_CHOICES, host.state.display, directionOf(i)) });
    }),
    bind('N', 'Normalize, or undo that', ['n'], () => toggleNormalized(host)),
    bind('T / Shift+T', 'Next / previous tone curve', ['t', 'Shift+t'], (i) => {
      host.set({ tonemap: cycled(TONEMAP_CHOICES, host.state.tonemap, directionOf(i)) });
    }),
    ...(host.can('chooseLayer') ? [layerBinding] : []),
    bind('M / Shift+M', 'Next / previous mode', ['m', 'Shift+m'], (i) => {
      host.set({ mode: cycled(offeredModes(host.state), host.state.mode, directionOf(i)) });
    }),
    bind('R', 'Reset the view', ['r'], () => navigator.reset()),
    bind('Shift+F', 'Full screen', ['Shift+f'], () => void toggleFullScreen(parts)),
    { shown: 'Hold Shift', meaning: 'Show the reference' },
    bind('1 … 9', 'Pick a candidate', [...'123456789'], (i) => pick(names()[i])),
    bind('] / [', 'Next / previous candidate', [']', '['], (i) => {
      pick(cycled<string | null>(names(), host.state.selected, directionOf(i)));
    }),
    bind('G', 'Grid, then images or diffs', ['g'], () => toggleGrid(parts)),
    bind('. / ,', 'Next / previous frame', ['.', ','], (i) => stepper.step(directionOf(i))),
    bind('Home / End', 'First / last frame', ['Home', 'End'], (i) =>
      stepper.goTo(i * stepper.count),
    ),
    bind('Shift+W', 'Jump to the worst frame', ['Shift+w'], () => frameBar.goToWorst()),
    bind('Space', 'Play or pause', [' '], playOrPause),
    bind('H', 'Histogram', ['h'], toggles.histogram),
    ...(host.can('measureRegion') ? regionBindings : []),
    bind('Click / Enter', 'Set touch', ['Enter'], () => navigator.touchMiddle()),
    { shown: 'Alt+drag', meaning: 'Move touch' },
    { shown: 'Esc', meaning: 'Clear the region, then leave' },
    bind('?', 'This list', ['?'], toggles.help),
  ];
}

function nameOf({ key, shiftKey }: KeyboardEvent): string {
  const isLetter = /^[a-z]$/i.test(key);
  return (
    (shiftKey && (isLetter || key === 'Enter') ? 'Shift+' : '') +
    (isLetter ? key.toLowerCase() : key)
  );
}

function createHelp(bindings: readonly Binding[]): HTMLDialogElement {
  const entries = bindings.map(({ shown, meaning }) => {
    const keys = shown.split(' / ').map((key) => el('kbd', {}, key));
    return el('div', {}, el('dt', {}, ...keys), el('dd', {}, meaning));
  });
  const close = button({ label: 'Close', icon: 'close' }, () => help.close());
  const help = el(
    'dialog',
    { class: 'mantis-help', 'aria-label': 'Keyboard shortcuts', closedby: 'any' },
    el('div', { class: 'mantis-help-title' }, 'Keyboard shortcuts', close),
    el('dl', { tabindex: 0 }, ...entries),
    el(
      'div',
      { class: 'mantis-quiet' },
      'Click a picture first: then the wheel zooms, and keys stay here.',
    ),
  );
  help.addEventListener('keydown', ({ key }) => key === '?' && help.close());
  return help;
}

/** Adds the shortcuts, and returns a function that opens the overlay. */
export function addKeys(parts: Parts, toggleHistogram: () => void): () => void {
  const { host, root, pictures, viewing, signal } = parts;
  let help: HTMLDialogElement | undefined;
  const showHelp = () => (help ??= root.appendChild(createHelp(bindings))).showModal();
  const bindings = bindingsOf(parts, { histogram: toggleHistogram, help: showHelp });

  function escape(): void {
    const { isSelecting, mark } = viewing.state;
    if (isSelecting || mark) viewing.set({ isSelecting: false, mark: null, probe: null });
    else if (host.state.region) host.set({ region: null });
    else root.parentElement?.closest<HTMLElement>('[tabindex]')?.focus({ preventScroll: true });
  }

  keepKeysIn(root, signal);
  root.addEventListener('keydown', (event) => {
    const name = nameOf(event);
    const target = event.target as Element;
    const hasCommand = isCommand(event);
    if (event.defaultPrevented || target.matches(TYPING) || root.querySelector(':popover-open'))
      return;
    if (!event.repeat)
      viewing.set({ isPeeking: name === 'Shift' && target === pictures && !hasCommand });
    if (hasCommand || (target !== pictures && CONTROL_KEYS.includes(name))) return;
    if (name === 'Escape') return escape();
    const binding = bindings.find(({ keys }) => keys?.includes(name));
    if (!binding) return;
    event.preventDefault();
    binding.act?.(binding.keys?.indexOf(name) ?? 0);
    // A change of mode can take away the button that had the focus.
    if (target.getClientRects().length === 0) pictures.focus({ preventScroll: true });
  });
  const stopPeeking = () => viewing.set({ isPeeking: false });
  root.addEventListener('keyup', ({ key }) => key === 'Shift' && stopPeeking());
  root.addEventListener('focusout', stopPeeking);
  window.addEventListener('blur', stopPeeking, { signal });
  return showHelp;
}
