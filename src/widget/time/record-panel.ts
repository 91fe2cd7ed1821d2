/** The record button, and the form and progress line that it opens. */

import { videoSchedule } from '../../plan/display/video';
import { numberInput } from '../ui/inputs';
import { download, fileStem } from '../files/download';
import { reasonOf } from '../reason';
import type { Host } from '../host';
import { showFrame } from '../show-frame';
import { button, checkbox, field } from '../ui/controls';
import { el, focusNear, setAttributes } from '../ui/dom';
import { shotsOfFrames, stillShots } from './shots';
import type { Timeline } from './timeline';

const FRAME_RATES = [15, 20, 30, 60];
const SLOW_FRAME_RATES = [1, 2, 5, 10];
const SECONDS = { min: 0.1, max: 600 };

export function createRecordPanel(
  host: Host,
  timeline: Timeline,
  onEnd: () => void,
  signal: AbortSignal,
  /** Set if the panel records the comparison's frames instead of the shader's animation. */
  frames?: { pause(): void },
) {
  let duration = 5;
  let isOpen = false;
  let running: AbortController | null = null;

  const opener = button({ label: 'Record', icon: 'record', text: true }, () => {
    isOpen = !isOpen;
    say('');
    refresh();
    if (isOpen) (frames ? rate : seconds.element).focus();
  });
  const seconds = numberInput('Seconds', SECONDS, (value) => (duration = value));
  seconds.show(duration);
  const rate = el(
    'select',
    { 'aria-label': 'Video frame rate' },
    ...[...(frames ? SLOW_FRAME_RATES : []), ...FRAME_RATES].map((fps) =>
      el('option', { value: fps, selected: fps === (frames ? 10 : 30) }, `${fps} fps`),
    ),
  );
  const sweep = checkbox('Sweep progress', () => undefined);
  sweep.input.checked = true;
  const start = button({ label: 'Start recording' }, () => void record());
  start.classList.add('mantis-primary');
  // Keep the focus on an invalid length. Otherwise the last valid one would return and be recorded.
  start.addEventListener('mousedown', (event) => {
    if (!seconds.element.validity.valid) event.preventDefault();
  });
  const settings = [!frames && field('Seconds', seconds.element), rate, sweep.element];
  const form = el('div', { class: 'mantis-record-row' }, ...settings, start);

  const meter = el('progress', { 'aria-label': 'Recording' });
  const count = el('span', { class: 'mantis-quiet' });
  const cancel = button({ label: 'Cancel recording' }, () => running?.abort());
  const progressLine = el('div', { class: 'mantis-record-row' }, meter, count, cancel);
  const outcome = el('div', { class: 'mantis-record-outcome', role: 'status', hidden: true });
  const element = el('div', { class: 'mantis-record' }, form, progressLine, outcome);

  function say(message: string, isError = false): void {
    outcome.textContent = message;
    setAttributes(outcome, { hidden: !message, 'data-error': isError });
  }

  function refresh(): void {
    setAttributes(opener, { disabled: running !== null, 'aria-expanded': String(isOpen) });
    element.hidden = !isOpen;
    form.hidden = running !== null;
    progressLine.hidden = running === null;
    sweep.element.hidden = timeline.motion.progress === null;
  }

  function showProgress(done: number, total: number): void {
    setAttributes(meter, { value: done, max: total });
    count.textContent = `${done} of ${total} frames`;
  }

  async function record(): Promise<void> {
    if (!seconds.element.reportValidity()) return;
    const state = { ...host.state };
    const name = `${fileStem(state)}.mp4`;
    running = new AbortController();
    const stopped = AbortSignal.any([signal, running.signal]);
    frames?.pause();
    const shots = frames ? shotsOfFrames(host, stopped) : stillShots(state);
    say('');
    refresh();
    cancel.focus();
    try {
      const fps = Number(rate.value);
      const length = frames ? (state.frames?.length ?? 0) / fps : duration;
      const schedule = videoSchedule(state.shader, length, fps, sweep.input.checked);
      const onFrame = (done: number) => showProgress(done, schedule.count);
      onFrame(0);
      const { recordVideo } = await import('./recorder');
      download(await recordVideo(host, shots, schedule, onFrame, stopped), name);
      say(`Downloaded ${name}: ${schedule.count} frames.${shots.remark()}`);
    } catch (error) {
      if (stopped.aborted) say('Recording cancelled.');
      else say(`Could not record. ${reasonOf(error)}`, true);
    }
    if (frames) showFrame(host, state.frame ?? 0, signal).catch(() => null);
    const hadFocus = element.contains(focusNear(element));
    running = null;
    onEnd();
    if (hadFocus) opener.focus({ preventScroll: true });
  }

  return { opener, element, refresh, isRecording: () => running !== null };
}
