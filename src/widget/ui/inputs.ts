/** Inputs for numbers and colours. Each reports only valid values. `show` reports nothing. */

import type { Rgba } from '../../plan/job';
import { parseHexColor } from '../../shader/params';
import { el, focusNear, setAttributes } from './dom';
import { clamp } from './pointer';
import './inputs.css';

export interface Input<T, E extends HTMLElement = HTMLElement> {
  element: E;
  show(value: T): void;
}

export interface NumberRule {
  min?: number;
  max?: number;
  whole?: boolean;
  /** How many decimals to show. The default is as many as the number needs. */
  decimals?: number;
}

/** A shader's numbers are float32. */
const LARGEST = 3.4e38;
const FEWEST_STEPS = 40;

const shorten = (value: number) => Number(value.toPrecision(7));

export function numberInput(
  label: string,
  { min = -LARGEST, max = LARGEST, whole, decimals }: NumberRule,
  onInput: (value: number) => void,
): Input<number, HTMLInputElement> {
  const rules = { min, max, step: whole ? 1 : 'any', required: true };
  const element = el('input', { type: 'number', 'aria-label': label, ...rules });
  let current = 0;
  let isTyping = false;
  const write = () => {
    isTyping = false;
    element.value = decimals ? current.toFixed(decimals) : String(shorten(current));
    setAttributes(element, { 'aria-invalid': null });
  };
  element.addEventListener('input', () => (isTyping = true));
  element.addEventListener('change', () => {
    if (!element.validity.valid) {
      setAttributes(element, { 'aria-invalid': 'true' });
      // The browser's message explains the rule. It takes the focus, so skip it on blur.
      if (focusNear(element) === element) element.reportValidity();
      return;
    }
    current = element.valueAsNumber;
    write();
    onInput(current);
  });
  element.addEventListener('blur', write);
  const show = (value: number) => {
    const isNew = value !== current || !element.value;
    current = value;
    if (isNew && !isTyping) write();
  };
  return { element, show };
}

/** A slider over `min` to `max`, and a box that takes any number that `rule` allows. */
export function sliderInput(
  label: string,
  { min, max }: { min: number; max: number },
  onInput: (value: number) => void,
  rule: NumberRule = {},
): Input<number> {
  // The step is a power of ten and the ends are rounded outward, so it stops at round numbers.
  const step = shorten(10 ** Math.floor(Math.log10((max - min || 1) / FEWEST_STEPS)));
  const end = (value: number, round: (steps: number) => number) =>
    shorten(round(shorten(value / step)) * step);
  const range = { min: end(min, Math.floor), max: end(max, Math.ceil), step };
  const slider = el('input', { type: 'range', ...range, 'aria-label': label });
  slider.addEventListener('input', () => {
    onInput(clamp(slider.valueAsNumber, min, max));
  });
  const box = numberInput(`${label} value`, rule, onInput);
  return {
    element: el('span', { class: 'mantis-slider' }, slider, box.element),
    show(value) {
      slider.valueAsNumber = value;
      box.show(value);
    },
  };
}

/** One input for each number of a list. */
export function listInput(
  makers: readonly ((onInput: (value: number) => void) => Input<number>)[],
  onInput: (values: number[]) => void,
  separator = '',
): Input<readonly number[]> {
  let current: readonly number[] = [];
  const parts = makers.map((make, index) => make((value) => onInput(current.with(index, value))));
  const children = parts.flatMap(({ element }) => [separator, element]).slice(1);
  return {
    element: el('span', { class: 'mantis-list' }, ...children),
    show(values) {
      current = values;
      values.forEach((value, index) => parts[index]?.show(value));
    },
  };
}

function hexOf(color: readonly number[]): string {
  const byte = (value: number) => Math.round(255 * clamp(value, 0, 1));
  const digits = color.slice(0, 3).map((value) => byte(value).toString(16).padStart(2, '0'));
  return `#${digits.join('')}`;
}

export function colorInput(
  label: string,
  onInput: (color: Rgba) => void,
): Input<readonly number[]> {
  let current: Rgba = [0, 0, 0, 1];
  const swatch = el('input', { type: 'color', 'aria-label': label });
  swatch.addEventListener('input', () => {
    const [red, green, blue] = parseHexColor(swatch.value) ?? current;
    // If alpha is 0, make it 1, so that the picked colour is visible.
    onInput([red, green, blue, current[3] || 1]);
  });
  const unit = { min: 0, max: 1 };
  const setAlpha = (value: number) => onInput([current[0], current[1], current[2], value]);
  const alpha = sliderInput(`${label} alpha`, unit, setAlpha, unit);
  const caption = el('span', { class: 'mantis-quiet', 'aria-hidden': 'true' }, 'alpha');
  return {
    element: el('span', { class: 'mantis-list' }, swatch, caption, alpha.element),
    show([red = 0, green = 0, blue = 0, opacity = 1]) {
      current = [red, green, blue, opacity];
      swatch.value = hexOf(current);
      alpha.show(opacity);
    },
  };
}
