/** The toolbar: the shader's controls, the modes, and the buttons that open panels and menus. */

import { MODES } from '../../plan/display/look';
import { readProgram } from '../../shader/program';
import { sliderInput } from '../ui/inputs';
import { createOptions } from '../controls/options';
import { pickFile } from '../files/intake';
import { exportPng, saveProject } from '../files/output';
import { reasonOf } from '../reason';
import type { Mode } from '../host';
import { button, checkbox, setPressed } from '../ui/controls';
import { el, setAttributes } from '../ui/dom';
import type { IconName } from '../ui/icons';
import { menu } from '../ui/popover';
import { unlessFaulty } from '../unless-faulty';
import { offeredModes } from './actions';
import { FIT_SCALE, fitScale } from './fit-scale';
import type { Parts } from './parts';
import { createPresetMenu } from './preset-menu';
import './toolbar.css';

const SCALE_SLIDER = { min: 0, max: 10 };
const MODE_LOOKS: Record<Mode, { label: string; title: string }> = {
  panes: { label: 'Panes', title: 'Panes: A, B and the output' },
  diff: { label: 'Diff', title: 'Diff: the output alone' },
  wipe: { label: 'Wipe', title: 'Wipe between A and B' },
  flicker: { label: 'Flicker', title: 'Flicker between A and B' },
  grid: { label: 'Grid', title: 'Grid: A and every candidate (G)' },
};

const group = (label: string, ...controls: HTMLElement[]) =>
  el('div', { class: 'mantis-group', role: 'group', 'aria-label': label }, ...controls);

/** Marks a control so that it is hidden if no renderer can run shaders. */
function needsShader(control: HTMLElement): HTMLElement {
  control.classList.add('mantis-needs-shader');
  return control;
}

function shaderControls(parts: Parts): HTMLElement[] {
  const { host, signal } = parts;
  const scale = sliderInput('Scale', SCALE_SLIDER, (value) => host.set({ scale: value }), {
    min: 0,
  });
  const linear = checkbox('Linear RGB', (isOn) => host.set({ linear: isOn }));
  const fit = button({ ...FIT_SCALE, icon: 'wand' }, () => void fitScale(parts));
  const scaleField = el('div', { class: 'mantis-field mantis-scale' }, 'Scale', scale.element, fit);
  const show = () => {
    const { state } = host;
    const readsScale = unlessFaulty(() => readProgram(state.shader).readsScale) ?? true;
    scaleField.toggleAttribute('data-unused', !readsScale);
    scaleField.title = readsScale
      ? ''
      : 'This has no effect, since the shader does not read uni.scale';
    const applies = (state.images.a?.dtype ?? 'uint8') === 'uint8';
    scale.show(state.scale);
    linear.input.checked = state.linear;
    linear.element.classList.toggle('mantis-quiet', !applies);
    linear.element.title = applies
      ? 'Convert 8-bit images to linear light before the shader reads them'
      : 'This has an effect only when A is 8-bit';
  };
  host.onChange(show, signal);
  show();
  for (const control of [scaleField, linear.element]) control.classList.add('mantis-needs-scale');
  return [needsShader(createPresetMenu(parts)), scaleField, linear.element];
}

function modeButtons({ host, signal }: Parts): HTMLElement {
  const buttons = MODES.map((mode) =>
    button({ ...MODE_LOOKS[mode], icon: mode }, () => host.set({ mode })),
  );
  const show = () =>
    buttons.forEach((one, index) => {
      setPressed(one, MODES[index] === host.state.mode);
      one.hidden = !offeredModes(host.state).some((mode) => mode === MODES[index]);
    });
  host.onChange(show, signal);
  show();
  return group('Mode', ...buttons);
}

function captureButton({ host, clock, notices }: Parts): HTMLElement {
  const title = "Capture the output as an array, in the widget's .captured";
  const capture = button({ label: 'Capture', icon: 'camera', text: true, title }, () => {
    if (capture.hasAttribute('aria-disabled')) return;
    setAttributes(capture, { 'aria-disabled': 'true' });
    host
      .capture(clock.time)
      .then(
        () => notices.notify('Captured. In Python, the array is w.captured.', 'info'),
        (error: unknown) => notices.notify(`Could not capture. ${reasonOf(error)}`, 'error'),
      )
      .finally(() => setAttributes(capture, { 'aria-disabled': null }));
  });
  capture.hidden = !host.can('capture');
  return capture;
}

function moreMenu({ host, root, clock, notices }: Parts, showKeys: () => void): HTMLElement[] {
  const { notify } = notices;
  const item = (label: string, icon: IconName, act: () => void) =>
    button({ label, icon, text: true, title: '' }, act);
  const swap = () =>
    host.call('swap', {}).catch((error: unknown) => notify(reasonOf(error), 'error'));
  const opener = button({ label: 'More', icon: 'more' }, () => null);
  const items = [
    host.can('load') && item('Open A…', 'folder', () => pickFile(host, 'a', notify)),
    host.can('load') && item('Open B…', 'folder', () => pickFile(host, 'b', notify)),
    host.can('swap') && item('Swap A and B', 'swap', () => void swap()),
    host.can('exportPng') &&
      item('Export PNG', 'download', () => void exportPng(host, clock.time, notify)),
    host.can('save') && item('Save project…', 'save', () => saveProject(host, root, notify)),
    item('Keyboard shortcuts', 'help', showKeys),
  ].filter((one) => one !== false);
  return [opener, menu(opener, items)];
}

/** The bar, and the options panel that it opens. */
export function createToolbar(parts: Parts, showKeys: () => void): HTMLElement[] {
  const { host, workspace, notices, signal } = parts;
  const options = el('div', { class: 'mantis-fold', hidden: true });
  const optionsToggle = button({ label: 'Options', icon: 'options' }, () => {
    if (!options.firstChild) options.append(createOptions(host, signal));
    options.hidden = !options.hidden;
    setPressed(optionsToggle, !options.hidden);
  });
  const editorToggle = button({ label: 'Edit shader', icon: 'code' }, () => {
    workspace.setEditing(!workspace.isEditing).catch((error: unknown) => {
      notices.notify(`Could not load the editor. ${reasonOf(error)}`, 'error');
    });
    setPressed(editorToggle, workspace.isEditing);
    notices.setEditor(workspace.openEditor);
  });
  setPressed(optionsToggle, false);
  setPressed(editorToggle, false);
  const bar = el(
    'div',
    { class: 'mantis-bar mantis-toolbar' },
    ...shaderControls(parts),
    el(
      'div',
      { class: 'mantis-end' },
      modeButtons(parts),
      needsShader(group('Panels', editorToggle, optionsToggle)),
      group('Files', captureButton(parts), ...moreMenu(parts, showKeys)),
    ),
  );
  return [bar, options];
}
