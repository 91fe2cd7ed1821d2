/**
 * The Host that the pictures use, in which a corrected B can replace the real one. Metrics,
 * captures and files use the real Host, so the correction never affects them.
 */

import type { ImagePair } from '../../plan/job';
import type { Host, State } from '../host';
import { perHost } from '../per-host';
import { subscribe } from '../subscribe';

type Listener = Parameters<Host['onChange']>[0];

export interface Correction {
  images: ImagePair;
  bytes: Uint8Array<ArrayBuffer>;
}

export class ShownHost implements Host {
  private correction: Correction | null = null;
  private readonly listeners = new Set<Listener>();

  /** Create it before anything that reads it, so that it is the first to learn of new images. */
  constructor(
    private readonly real: Host,
    signal: AbortSignal,
  ) {
    real.onChange((changed) => {
      const wasCorrected = this.isCorrected;
      if (changed.has('images')) this.correction = null;
      this.announce(wasCorrected === this.isCorrected ? changed : [...changed, 'candidates']);
    }, signal);
  }

  get isCorrected(): boolean {
    return this.correction !== null;
  }

  /** Shows a corrected B until the real images change. Null removes the correction. */
  correct(correction: Correction | null): void {
    if (correction === this.correction) return;
    this.correction = correction;
    this.announce(['images', 'candidates']);
  }

  get state(): State {
    const { state } = this.real;
    if (!this.correction) return state;
    const { images } = this.correction;
    const candidates = state.candidates.map((one) =>
      one.name === state.selected ? { ...one, images } : one,
    );
    // Keep the real B in memory, for the metrics and for switching back to it.
    return { ...state, images, candidates, ahead: [...(state.ahead ?? []), state.images] };
  }

  get status(): Host['status'] {
    return this.real.status;
  }

  onChange(listener: Listener, signal: AbortSignal): void {
    subscribe(this.listeners, listener, signal);
  }

  pixels(id: string): Promise<Uint8Array<ArrayBuffer>> {
    const { correction } = this;
    return id === correction?.images.b?.id
      ? Promise.resolve(correction.bytes)
      : this.real.pixels(id);
  }

  readonly can: Host['can'] = (ability) => this.real.can(ability);
  readonly set: Host['set'] = (...args) => this.real.set(...args);
  readonly onStatus: Host['onStatus'] = (...args) => this.real.onStatus(...args);
  readonly call: Host['call'] = (...args) => this.real.call(...args);
  readonly capture: Host['capture'] = (time) => this.real.capture(time);
  readonly exportPng: Host['exportPng'] = (time) => this.real.exportPng(time);

  private announce(keys: Iterable<keyof State>): void {
    const changed = new Set(keys);
    this.listeners.forEach((listener) => listener(changed));
  }
}

export const shownHostOf = perHost((host, signal) => new ShownHost(host, signal));
