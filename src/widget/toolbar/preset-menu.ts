/** The presets, grouped by family in the catalogue's order. */

import { presetNamed, PRESETS } from '../../presets/catalogue';
import { selectPreset } from '../editor/history';
import { el } from '../ui/dom';
import type { Parts } from './parts';

function familyGroup(family: string): HTMLElement {
  const options = PRESETS.filter((preset) => preset.family === family).map(
    ({ name, title, description }) => el('option', { value: name, title: description }, title),
  );
  return el('optgroup', { label: family.charAt(0).toUpperCase() + family.slice(1) }, ...options);
}

export function createPresetMenu({ host, notices, signal }: Parts): HTMLSelectElement {
  const families = [...new Set(PRESETS.map(({ family }) => family))];
  const own = el('option', { value: '', disabled: true }, 'Your shader');
  const attributes = { class: 'mantis-presets', 'aria-label': 'Preset' };
  const menu = el('select', attributes, own, ...families.map(familyGroup));
  menu.addEventListener('change', () => {
    const preset = presetNamed(menu.value);
    const undo = preset && selectPreset(host, preset);
    if (undo) notices.offer('A preset replaced your shader.', 'Undo', undo);
  });
  const show = () => {
    const preset = presetNamed(host.state.preset);
    own.hidden = preset !== undefined;
    menu.value = preset?.name ?? '';
    menu.title = preset?.description ?? 'Preset';
  };
  host.onChange(show, signal);
  show();
  return menu;
}
