/** Buttons and labelled fields. Their listeners are freed with the element, so need no signal. */

import { el, type Child } from './dom';
import { icon, type IconName } from './icons';
import './base.css';

/** Shows a message to the user, in one line. */
export type Notify = (message: string, kind: 'info' | 'error') => void;

export interface ButtonLook {
  /** The accessible name. It is also the text, unless there is an icon and `text` is off. */
  label: string;
  icon?: IconName;
  text?: boolean;
  /** The tooltip; by default the label. */
  title?: string;
}

export function button(look: ButtonLook, onClick: () => void): HTMLButtonElement {
  const { label, text = !look.icon, title = label } = look;
  const element = el(
    'button',
    { type: 'button', class: 'mantis-button', title, 'aria-label': label },
    look.icon ? icon(look.icon) : null,
    text && el('span', {}, label),
  );
  element.addEventListener('click', onClick);
  return element;
}

export function setPressed(toggle: HTMLElement, isPressed: boolean): void {
  toggle.setAttribute('aria-pressed', String(isPressed));
}

/** A label with its controls after it; the first of them takes the label as its name. */
export function field(label: string, ...controls: Child[]): HTMLLabelElement {
  return el('label', { class: 'mantis-field' }, el('span', {}, label), ...controls);
}

export function checkbox(label: string, onChange: (isOn: boolean) => void) {
  const input = el('input', { type: 'checkbox' });
  input.addEventListener('change', () => onChange(input.checked));
  const element = el('label', { class: 'mantis-field' }, input, el('span', {}, label));
  return { element, input };
}
