/** The controls for exposure, `display` and `tonemap`. */

import { imageLook } from '../../plan/display/look';
import { DISPLAYS, type Display } from '../../plan/display/ranges';
import { TONEMAPS, type Tonemap } from '../../plan/display/tonemaps';
import { MOST } from '../../plan/job';
import type { Host, State } from '../host';
import { button, field } from '../ui/controls';
import { el } from '../ui/dom';
import { numberInput } from '../ui/inputs';
import { popover } from '../ui/popover';

export const DISPLAY_CHOICES = Object.keys(DISPLAYS) as Display[];
export const TONEMAP_CHOICES = [null, ...(Object.keys(TONEMAPS) as Tonemap[])];

const EXPOSURES = { min: -MOST.exposure, max: MOST.exposure };
const EXPOSURE_SLIDER = { min: -8, max: 8, step: 0.25 };

const rangeOf = (state: State) => imageLook(state, state.images, state.valueRange).range;

/** Turns the normalized display on or off. */
export function toggleNormalized(host: Host): void {
  const kindAt = (display: Display) => rangeOf({ ...host.state, display })?.kind;
  if (kindAt(host.state.display) !== 'normalized') host.set({ display: 'normalized' });
  else host.set({ display: kindAt('auto') === 'normalized' ? 'color' : 'auto' });
}

function choiceOf<T>(
  label: string,
  choices: T[],
  titleOf: (choice: T) => string,
  act: (choice: T) => void,
) {
  const options = choices.map((choice) => el('option', { value: String(choice) }, titleOf(choice)));
  const element = el('select', { 'aria-label': label }, ...options);
  element.addEventListener('change', () => act(choices[element.selectedIndex] as T));
  return element;
}

export function createExposure(host: Host, signal: AbortSignal): HTMLElement {
  const box = numberInput('Exposure', EXPOSURES, (exposure) => host.set({ exposure }));
  const slider = el('input', { type: 'range', ...EXPOSURE_SLIDER, 'aria-label': 'Exposure' });
  slider.addEventListener('input', () => host.set({ exposure: slider.valueAsNumber }));
  slider.addEventListener('dblclick', () => host.set({ exposure: 0 }));
  const show = () => {
    slider.valueAsNumber = host.state.exposure;
    box.show(host.state.exposure);
  };
  host.onChange(show, signal);
  show();
  const look = { class: 'mantis-field mantis-exposure', title: 'Exposure in stops (E, Shift+E)' };
  return el('div', look, 'EV', slider, box.element);
}

/** A button that says how the images are shown, and its panel. */
export function createDisplayMenu(host: Host, signal: AbortSignal): HTMLElement[] {
  const displays = choiceOf(
    'Display',
    DISPLAY_CHOICES,
    (name) => DISPLAYS[name],
    (display) => host.set({ display }),
  );
  const curveTitle = (name: Tonemap | null) => (name ? TONEMAPS[name].title : 'None');
  const curves = choiceOf('Tone curve', TONEMAP_CHOICES, curveTitle, (tonemap) =>
    host.set({ tonemap }),
  );
  const opener = button(
    { label: 'Display and tone curve', icon: 'contrast', title: 'Display (D) and tone curve (T)' },
    () => null,
  );
  const chosen = opener.appendChild(el('span'));
  const panel = popover(opener, field('Display', displays), field('Tone curve', curves));
  panel.classList.add('mantis-display-panel');
  const show = () => {
    const { display, tonemap } = host.state;
    const range = rangeOf(host.state);
    displays.value = display;
    curves.value = String(tonemap);
    curves.disabled = Boolean(range);
    curves.title = range ? 'A tone curve applies to colour only' : '';
    chosen.textContent = range ? DISPLAYS[range.kind] : tonemap && curveTitle(tonemap);
    chosen.hidden = !chosen.textContent;
  };
  host.onChange(show, signal);
  show();
  return [opener, panel];
}
