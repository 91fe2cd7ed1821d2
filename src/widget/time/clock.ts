/** One view's hold on its widget's timeline. */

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

  /** In seconds. While it plays, it runs ahead of `state.time`. */
  get time(): number {
    return this.timeline.time;
  }

  /** A view starts out of sight, where it gets no ticks. */
  setVisible(visible: boolean): void {
    const wasVisible = this.isVisible;
    this.isVisible = visible && !this.signal.aborted;
    this.timeline.watch(this.tick, this.isVisible);
    // Another view may have moved the timeline on meanwhile.
    const { readsTime, progress } = this.timeline.motion;
    if (this.isVisible && !wasVisible && (readsTime || progress)) this.tick();
  }

  /** Calls back when `overrides` has moved on with no change to the state. */
  onTick(listener: () => void, signal: AbortSignal): void {
    this.ticks.addEventListener('tick', () => listener(), { signal });
  }

  /** What to lay over the state for the present frame. */
  overrides(): Partial<RenderSettings> {
    const { time, progress } = this.timeline;
    return progress === null ? { time } : { time, params: { ...this.host.state.params, progress } };
  }
}
