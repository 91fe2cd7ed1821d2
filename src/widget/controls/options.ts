/** The settings that are seldom changed: the output's, and those of meshes. */

import { MOST, type Vec2 } from '../../plan/job';
import { outputSize } from '../../plan/picture';
import type { Host } from '../host';
import { checkbox } from '../ui/controls';
import { el } from '../ui/dom';
import { colorInput, listInput, numberInput, type NumberRule } from '../ui/inputs';
import './controls.css';

const GRIDS = [
  { key: 'object_grid', label: 'Object grid', max: MOST.object_grid },
  { key: 'mesh_grid', label: 'Mesh grid', max: MOST.mesh_grid },
] as const;
const SWITCHES = [
  { key: 'is_3d', label: '3D', title: 'Cull back faces and test depth' },
  { key: 'antialias', label: 'Antialias', title: 'Smooth the edges of primitives' },
  { key: 'wireframe', label: 'Wireframe', title: 'Draw the edges of triangles only' },
] as const;
const SIZE = { min: 1, max: 16384, whole: true };
const FPS = { min: 1, max: MOST.fps };

function pairInput(labels: readonly string[], rule: NumberRule, onInput: (pair: Vec2) => void) {
  const makers = labels.map(
    (label) => (set: (value: number) => void) => numberInput(label, rule, set),
  );
  return listInput(makers, ([first = 1, second = 1]) => onInput([first, second]), '×');
}

function row(label: string, ...controls: HTMLElement[]): HTMLElement {
  return el('div', { class: 'mantis-option' }, el('span', {}, label), ...controls);
}

function section(label: string, ...rows: HTMLElement[]): HTMLElement {
  const heading = el('div', { class: 'mantis-options-heading', 'aria-hidden': 'true' }, label);
  return el('div', { role: 'group', 'aria-label': label }, heading, ...rows);
}

export function createOptions(host: Host, signal: AbortSignal): HTMLElement {
  const shownSize = (): Vec2 => {
    const { width, height } = outputSize(host.state.images, host.state);
    return [width, height];
  };
  const clear = colorInput('Clear colour', (color) => host.set({ clear_color: color }));
  const size = pairInput(['Output width', 'Output height'], SIZE, (pair) =>
    host.set({ size: pair }),
  );
  const autoSize = checkbox('Same as A', (isOn) => host.set({ size: isOn ? null : shownSize() }));
  const fps = numberInput('Frame rate', FPS, (value) => host.set({ fps: value }));
  const grids = GRIDS.map(({ key, label, max }) => {
    const labels = [`${label} columns`, `${label} rows`];
    const input = pairInput(labels, { min: 1, max, whole: true }, (grid) =>
      host.set({ [key]: grid }),
    );
    const limit = el('span', { class: 'mantis-quiet' }, `up to ${max} × ${max}`);
    return { key, input, element: row(label, input.element, limit) };
  });
  const switches = SWITCHES.map(({ key, label, title }) => {
    const box = checkbox(label, (isOn) => host.set({ [key]: isOn }));
    box.element.title = title;
    return { key, ...box };
  });

  const show = () => {
    const { state } = host;
    clear.show(state.clear_color);
    size.show(shownSize());
    autoSize.input.checked = state.size === null;
    fps.show(state.fps);
    for (const { key, input } of grids) input.show(state[key]);
    for (const { key, input } of switches) input.checked = state[key];
  };
  host.onChange(show, signal);
  show();

  return el(
    'div',
    { class: 'mantis-options' },
    section(
      'Output',
      row('Size', size.element, autoSize.element),
      row('Clear colour', clear.element),
      row('Frame rate', fps.element, el('span', { class: 'mantis-quiet' }, 'fps')),
    ),
    section(
      'Mesh shaders',
      ...grids.map(({ element }) => element),
      row('Drawing', ...switches.map(({ element }) => element)),
    ),
  );
}
