/** A widget's running time and its `progress` sweep. All views of a widget share one timeline. */

import { isProgress } from '../../plan/display/video';
import { valueOf, type Param } from '../../shader/params';
import { readProgram } from '../../shader/program';
import type { Host, State } from '../host';
import { perHost } from '../per-host';
import { unlessFaulty } from '../unless-faulty';

const SWEEP_SECONDS = 2;
/** Python's `w.playing = False` and `w.time = 2` are two messages, at most this far apart. */
const SETTLE_MS = 200;
/** Animation frames jitter, so one that comes this much too early is still used. */
const EARLY_MS = 4;

/** What can move in a shader. */
export interface Motion {
  readsTime: boolean;
  progress: Param | null;
}

/** Null for a shader that cannot be read. */
function motionOf(shader: string): Motion | null {
  const program = unlessFaulty(() => readProgram(shader));
  return (
    program && { readsTime: program.readsTime, progress: program.params.find(isProgress) ?? null }
  );
}

export class Timeline {
  time: number;
  /** The swept value of `progress`; null while no sweep runs. */
  progress: number | null = null;
  /** The motion of the last valid shader, whose picture is still shown. */
  motion: Motion;
  /** Each visible view's callback. The timeline runs only while there is at least one. */
  private readonly watchers = new Set<() => void>();
  private isReadable: boolean;
  private progressBeforeSweep: unknown;
  private soughtAt = -Infinity;
  private report: ReturnType<typeof setTimeout> | undefined;
  private loop: { request: number; last: number; due: number } | null = null;

  constructor(
    private readonly host: Host,
    signal: AbortSignal,
  ) {
    const motion = motionOf(host.state.shader);
    this.isReadable = motion !== null;
    this.motion = motion ?? { readsTime: false, progress: null };
    this.time = host.state.time;
    host.onChange((changed) => this.follow(changed), signal);
  }

  watch(watcher: () => void, isVisible: boolean): void {
    if (isVisible) this.watchers.add(watcher);
    else this.watchers.delete(watcher);
    this.startOrStop();
  }

  /** Stops at `time`, and tells the kernel. */
  pauseAt(time: number): void {
    this.time = time;
    this.host.set({ playing: false, time });
  }

  togglePlaying(): void {
    if (this.host.state.playing) this.pauseAt(this.time);
    else this.host.set({ playing: true });
  }

  /** Plays `progress` from its current value to 1. If it is already 1, it starts again from 0. */
  startSweep(): void {
    const { params } = this.host.state;
    if (!this.motion.progress) return;
    const value = Number(valueOf(this.motion.progress, params));
    this.progressBeforeSweep = params.progress;
    this.progress = value > 0 && value < 1 ? value : 0;
    this.startOrStop();
    this.tell();
  }

  /** Stops the sweep at the current `progress`, and tells the kernel. */
  stopSweep(): void {
    const { progress } = this;
    if (progress === null) return;
    this.host.set({ params: { ...this.host.state.params, progress } });
    this.dropSweep();
  }

  dropSweep(): void {
    if (this.progress === null) return;
    this.progress = null;
    this.startOrStop();
    this.tell();
  }

  private get isPlaying(): boolean {
    return this.host.state.playing && this.isReadable && this.motion.readsTime;
  }

  private follow(changed: ReadonlySet<keyof State>): void {
    const { shader, time, params } = this.host.state;
    if (changed.has('shader')) {
      const motion = motionOf(shader);
      this.isReadable = motion !== null;
      this.motion = motion ?? this.motion;
    }
    if (changed.has('time')) {
      this.time = time;
      this.soughtAt = performance.now();
    }
    if (changed.has('playing') || changed.has('time')) this.reportPausedTime();
    if (changed.has('shader') || params.progress !== this.progressBeforeSweep) this.dropSweep();
    this.startOrStop();
  }

  /** Tells the kernel the time of a pause. A time that Python sets just before or after it wins. */
  private reportPausedTime(): void {
    clearTimeout(this.report);
    const { playing, time } = this.host.state;
    if (playing || time === this.time) return;
    if (performance.now() - this.soughtAt < SETTLE_MS) this.time = time;
    else this.report = setTimeout(() => this.host.set({ time: this.time }), SETTLE_MS);
  }

  private startOrStop(): void {
    const shouldRun = this.watchers.size > 0 && (this.isPlaying || this.progress !== null);
    if (shouldRun && !this.loop) {
      const now = performance.now();
      this.loop = { request: this.requestFrame(), last: now, due: now };
    } else if (!shouldRun && this.loop) {
      cancelAnimationFrame(this.loop.request);
      this.loop = null;
    }
  }

  private requestFrame(): number {
    return requestAnimationFrame((now) => {
      const { loop } = this;
      if (!loop) return;
      loop.request = this.requestFrame();
      if (now < loop.due - EARLY_MS) return;
      const seconds = Math.max(0, now - loop.last) / 1000;
      const period = 1000 / this.host.state.fps;
      loop.last = now;
      // Missed ticks are skipped.
      loop.due = (now - loop.due < period ? loop.due : now) + period;
      this.advance(seconds);
    });
  }

  private advance(seconds: number): void {
    if (this.isPlaying) this.time += seconds;
    if (this.progress !== null) {
      this.progress = Math.min(1, this.progress + seconds / SWEEP_SECONDS);
    }
    if (this.progress === 1) this.stopSweep();
    else this.tell();
  }

  private tell(): void {
    for (const watcher of this.watchers) watcher();
  }
}

export const timelineOf = perHost((host, signal) => new Timeline(host, signal));
