/** One view's connection to its widget's timeline. */

import type { RenderSettings } from '../../plan/job';
import type { Host } from '../host';
import { timelineOf, type Timeline } from './timeline';

export class Clock {
  readonly timeline: Timeline;
  private readonly ticks = new EventTarget();
  private readonly tick = () => void this.ticks.dispatchEvent(new Event('tick'));
  private isVisible = false;

  constructor(
    private readonly host: Host,
    private readonly signal: AbortSignal,
  ) {
    this.timeline = timelineOf(host);
    signal.addEventListener('abort', () => this.setVisible(false));
  }

  /** The time in seconds. During playback it is ahead of `state.time`. */
  get time(): number {
    return this.timeline.time;
  }

  /** A view starts as not visible, and gets ticks only while it is visible. */
  setVisible(visible: boolean): void {
    const wasVisible = this.isVisible;
    this.isVisible = visible && !this.signal.aborted;
    this.timeline.watch(this.tick, this.isVisible);
    // Another view may have advanced the timeline while this one was hidden.
    const { readsTime, progress } = this.timeline.motion;
    if (this.isVisible && !wasVisible && (readsTime || progress)) this.tick();
  }

  /** Calls `listener` when `overrides` changes without a change to the state. */
  onTick(listener: () => void, signal: AbortSignal): void {
    this.ticks.addEventListener('tick', () => listener(), { signal });
  }

  /** The settings that replace those of the state at the current time. */
  overrides(): Partial<RenderSettings> {
    const { time, progress } = this.timeline;
    return progress === null ? { time } : { time, params: { ...this.host.state.params, progress } };
  }
}
