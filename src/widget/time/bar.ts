/** Play, pause, step, scrub and record. */

import { numberInput } from '../ui/inputs';
import { playButton } from '../ui/play-button';
import type { Host } from '../host';
import { button } from '../ui/controls';
import { el, focusNear, setAttributes } from '../ui/dom';
import type { Clock } from './clock';
import { createRecordPanel } from './record-panel';
import './time.css';

const SHORTEST_SPAN = 10;

/** The scrubber's length in seconds. It doubles whenever the time passes its end. */
function spanFor(time: number): number {
  return SHORTEST_SPAN * 2 ** Math.ceil(Math.log2(Math.max(1, time / SHORTEST_SPAN)));
}

export function createTimeBar(host: Host, clock: Clock, signal: AbortSignal): HTMLElement {
  const { timeline } = clock;
  const step = (direction: 1 | -1) => {
    const { fps } = host.state;
    timeline.pauseAt(Math.max(0, Math.round(clock.time * fps) + direction) / fps);
  };
  const play = playButton({ play: 'Play', pause: 'Pause' }, () => timeline.togglePlaying());
  const scrubber = el('input', { type: 'range', min: 0, step: 'any', 'aria-label': 'Time' });
  scrubber.addEventListener('input', () => timeline.pauseAt(scrubber.valueAsNumber));
  const seconds = numberInput('Time in seconds', { decimals: 2 }, (time) => timeline.pauseAt(time));
  seconds.element.addEventListener('pointerdown', () => timeline.pauseAt(clock.time));
  const transport = el(
    'div',
    { class: 'mantis-group mantis-transport' },
    play.element,
    button({ label: 'Previous frame', icon: 'stepBack' }, () => step(-1)),
    button({ label: 'Next frame', icon: 'stepForward' }, () => step(1)),
    scrubber,
    seconds.element,
    el('span', { class: 'mantis-quiet' }, 's'),
  );
  const recording = createRecordPanel(host, timeline, () => show(), signal);
  const element = el(
    'div',
    { class: 'mantis-bar mantis-time', role: 'group', 'aria-label': 'Animation' },
    transport,
    recording.opener,
    recording.element,
  );

  function showTime(): void {
    const { time } = clock;
    // Keep the scrubber's length while its thumb is being dragged.
    if (time !== scrubber.valueAsNumber || !scrubber.max) scrubber.max = String(spanFor(time));
    scrubber.valueAsNumber = time;
    setAttributes(scrubber, { 'aria-valuetext': `${time.toFixed(2)} seconds` });
    // Do not update the number while it plays and has the focus, or the user could not type in it.
    if (!host.state.playing || focusNear(seconds.element) !== seconds.element) seconds.show(time);
  }

  function show(): void {
    const { readsTime, progress } = timeline.motion;
    element.hidden = !readsTime && !progress && !recording.isRecording();
    transport.hidden = !readsTime;
    play.show(host.state.playing);
    recording.refresh();
    showTime();
  }

  host.onChange(show, signal);
  clock.onTick(showTime, signal);
  show();
  return element;
}
