/** A control for each parameter that the shader declares. */

import { isProgress } from '../../plan/display/video';
import { outputSize } from '../../plan/picture';
import { LANE_COUNTS, sizedParam, valueOf, type Param, type ParamValue } from '../../shader/params';
import { paramsOf } from '../../shader/program';
import type { Host } from '../host';
import type { Clock } from '../time/clock';
import { button } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import { unlessFaulty } from '../unless-faulty';
import { colorInput, listInput, sliderInput, type Input } from '../ui/inputs';
import { playButton } from '../ui/play-button';
import './controls.css';

function inputFor(param: Param, set: (value: ParamValue) => void): Input<readonly number[]> {
  const { name, kind } = param;
  const slider = (label: string) => (onInput: (value: number) => void) =>
    sliderInput(label, param, onInput);
  if (kind === 'color') return colorInput(name, set);
  if (kind === 'scalar') return listInput([slider(name)], ([value = 0]) => set(value));
  const lanes = [...'xyzw'].slice(0, LANE_COUNTS[kind]);
  return listInput(
    lanes.map((lane) => slider(`${name} ${lane}`)),
    set,
  );
}

function createControl(host: Host, clock: Clock, param: Param) {
  const { name, description } = param;
  const { timeline } = clock;
  const set = (value?: ParamValue) => {
    const others = Object.entries(host.state.params).filter(([other]) => other !== name);
    if (isProgress(param)) timeline.dropSweep();
    host.set({
      params: Object.fromEntries(value === undefined ? others : [...others, [name, value]]),
    });
  };
  const input = inputFor(param, set);
  const reset = button({ label: `Reset ${name}`, icon: 'reset' }, () => set());
  const play = isProgress(param)
    ? playButton({ play: 'Play progress', pause: 'Pause progress' }, () => {
        if (timeline.progress === null) timeline.startSweep();
        else timeline.stopSweep();
      })
    : null;
  const element = el(
    'div',
    {
      class: 'mantis-param',
      'data-kind': param.kind,
      title: description ? `${name}: ${description}` : name,
    },
    el('span', { class: 'mantis-param-name' }, name),
    play && play.element,
    input.element,
    reset,
  );
  const show = () => {
    const swept = play && timeline.progress;
    const value = swept === null ? valueOf(param, host.state.params) : Number(swept.toFixed(2));
    input.show([value].flat());
    play?.show(swept !== null);
    // Not `disabled`, which would take the focus away from the button just after it is pressed.
    setAttributes(reset, { 'aria-disabled': String(String(value) === String(param.default)) });
  };
  return { element, show };
}

export function createParams(host: Host, clock: Clock, signal: AbortSignal): HTMLElement {
  const attributes = { class: 'mantis-params', role: 'group', 'aria-label': 'Parameters' };
  const element = el('div', { ...attributes, hidden: true });
  let controls: ReturnType<typeof createControl>[] = [];
  let built = '';

  const show = () => controls.forEach((control) => control.show());
  const rebuild = () => {
    const size = outputSize(host.state.images, host.state);
    const params = unlessFaulty(() => paramsOf(host.state.shader))?.map((one) =>
      sizedParam(one, size),
    );
    const latest = JSON.stringify(params);
    if (!params || latest === built) return show();
    built = latest;
    controls = params.map((param) => createControl(host, clock, param));
    setChildren(element, ...controls.map((control) => control.element));
    element.hidden = params.length === 0;
    show();
  };

  host.onChange((changed) => {
    if (changed.has('shader') || changed.has('images') || changed.has('size')) rebuild();
    else if (changed.has('params')) show();
  }, signal);
  clock.onTick(() => clock.timeline.motion.progress && show(), signal);
  rebuild();
  return element;
}
