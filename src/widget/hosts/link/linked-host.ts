/** The Host of a widget in a kernel, over any front end's channel to it. */

import type { ImagePair, PictureJob } from '../../../plan/job';
import { imagesAtHand, pictureJob } from '../../host';
import type { CallOptions, Host, Reply, Settings, State, LinkStatus } from '../../host';
import { onGpuOrInKernel } from '../../pictures/routes';
import { subscribe } from '../../subscribe';
import { Calls, type Answer, type Blob, type Send } from './calls';
import { describeFailure, renderOffscreen } from './offscreen';
import { PixelStore } from './pixels';
import { Pushes } from './pushes';
import { Download, Transfers } from './transfers';

const CONFIRM_AFTER_MS = 100;

/** The widget's synced traits. */
export interface Traits extends Settings {
  _images: ImagePair;
  _inputs?: State['inputs'];
  _candidates: State['candidates'];
  _warnings?: State['warnings'];
  _value_range: State['valueRange'];
  _absences?: State['absences'];
  _ahead?: State['ahead'];
  _shown_metrics?: State['shownMetrics'];
  _revision: number;
  /** The traits that an update repeats, each with the revision that first carried its value. */
  _unconfirmed: Partial<Record<string, number>>;
  /**
   * Counts Python's assignments to `time`. Each resets a running clock, even if the value is equal.
   */
  _seeks: number;
}

/** What a front end provides. It passes on what it receives to the LinkedHost's `take` methods. */
export interface Channel {
  traits(): Traits;
  set: Host['set'];
  send: Send;
  readWorkspaceFile?: Host['readWorkspaceFile'];
}

export type Message =
  | ({ kind: 'reply' } & Answer)
  | ({ kind: 'push'; index: number; revision: number } & Blob)
  | { kind: 'capture'; id: string; job: PictureJob };

const STATE_KEYS: Partial<Record<string, keyof State>> = {
  _images: 'images',
  _inputs: 'inputs',
  _candidates: 'candidates',
  _warnings: 'warnings',
  _value_range: 'valueRange',
  _absences: 'absences',
  _ahead: 'ahead',
  _shown_metrics: 'shownMetrics',
  _seeks: 'time',
};

export function stateOf(traits: Traits): State {
  // The state that the first release saved in a notebook does not describe its candidates.
  const candidates = traits._candidates.filter(({ images }) => images);
  return {
    ...traits,
    images: traits._images,
    inputs: traits._inputs,
    valueRange: traits._value_range,
    shownMetrics: traits._shown_metrics,
    warnings: traits._warnings,
    absences: traits._absences,
    ahead: traits._ahead,
    candidates,
  };
}

export class LinkedHost implements Host {
  state: State;
  readonly readWorkspaceFile: Host['readWorkspaceFile'];
  private readonly changeListeners = new Set<(changed: ReadonlySet<keyof State>) => void>();
  private readonly statusListeners = new Set<() => void>();
  private readonly calls: Calls;
  private readonly transfers: Transfers;
  private readonly store: PixelStore;
  private readonly pushes = new Pushes();
  private readonly captures = new Set<string>();
  private imagesReadAheadOf: ImagePair | null = null;
  private revision: number;
  private confirmTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly channel: Channel) {
    const onStatus = () => this.statusListeners.forEach((listener) => listener());
    this.state = stateOf(channel.traits());
    this.revision = channel.traits()._revision;
    this.readWorkspaceFile = channel.readWorkspaceFile;
    this.calls = new Calls(channel.send, onStatus);
    this.transfers = new Transfers(this.calls, onStatus);
    this.store = new PixelStore(this.transfers);
    this.trimStore();
    // The first receipt also tells the kernel that a browser is listening.
    this.confirmSoon();
  }

  /** A kernel can do everything. */
  can(): boolean {
    return true;
  }

  get status(): LinkStatus {
    return { kernel: this.calls.kernel, transfer: this.transfers.progress };
  }

  set(...args: Parameters<Host['set']>): void {
    this.channel.set(...args);
  }

  onChange(listener: (changed: ReadonlySet<keyof State>) => void, signal: AbortSignal): void {
    subscribe(this.changeListeners, listener, signal);
  }

  onStatus(listener: () => void, signal: AbortSignal): void {
    subscribe(this.statusListeners, listener, signal);
  }

  /** `job` may describe an image that the state does not have. */
  pixels(id: string, job?: PictureJob): Promise<Uint8Array<ArrayBuffer>> {
    const own = job && { images: job, inputs: job.settings.inputs };
    const described = imagesAtHand({ ...this.state, ...own }).find((image) => image.id === id);
    // The user is not waiting for an image that is fetched ahead, so it shows no progress.
    const candidates = this.state.mode === 'grid' ? this.state.candidates : [];
    const awaited = imagesAtHand({ ...this.state, ...own, ahead: [], candidates });
    const isAwaited = awaited.some((one) => one.id === id);
    return this.pushes.unlessOvertaken([id], (stop) =>
      this.store.get(id, described, stop, isAwaited),
    );
  }

  fetchAhead(): void {
    if (this.imagesReadAheadOf === this.state.images) return;
    this.imagesReadAheadOf = this.state.images;
    this.call('readAhead', {}).catch(() => null);
  }

  async call<T>(method: string, args: object, options: CallOptions = {}): Promise<Reply<T>> {
    const { bytes, signal } = options;
    const blob = bytes?.length ? await this.transfers.write(bytes, signal) : undefined;
    // A picture of replaced images is not worth waiting for while newer ones arrive.
    const job = method === 'render' ? (args as { job: PictureJob }).job : null;
    const ids = [job?.a, job?.b].flatMap((image) => image?.id ?? []);
    const answer = await this.pushes.unlessOvertaken(ids, (stop) =>
      this.calls.call({ method, args, blob }, AbortSignal.any([stop, ...(signal ? [signal] : [])])),
    );
    const reading = answer.blob && this.transfers.read(new Download(answer.blob), signal);
    return { result: answer.result as T, bytes: (await reading) ?? new Uint8Array() };
  }

  async capture(time: number): Promise<void> {
    await this.callWithPicture('capture', time);
  }

  async exportPng(time: number): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.callWithPicture('exportPng', time)).bytes;
  }

  takeChanges(changedNames: readonly string[]): void {
    const undone = this.takeRevision(changedNames);
    const names = changedNames.filter((name) => !undone.includes(name));
    const traits = this.channel.traits();
    const before = this.state;
    this.state = stateOf(traits);
    if (names.includes('_ahead')) void this.fetchInTurn(this.state.ahead ?? []);
    // Treat the previous frame as a neighbour at once, before the kernel lists it as one.
    else if (before.frame === this.state.frame) this.state.ahead = before.ahead;
    else this.state.ahead = [before.images, ...(traits._ahead ?? [])];
    this.trimStore();
    const keys = names.map((name) => STATE_KEYS[name] ?? name).filter((key) => key[0] !== '_');
    const changed = new Set(keys as (keyof State)[]);
    if (changed.size > 0) this.changeListeners.forEach((listener) => listener(changed));
  }

  takeMessage(message: Message, chunk?: Uint8Array): void {
    if (message.kind === 'reply') this.calls.receive({ ...message, chunk });
    if (message.kind === 'push' && chunk) {
      this.pushes.note(message.id, message.revision);
      this.store.push(message, message.index, chunk);
    }
    if (message.kind === 'capture') this.answerCapture(message.id, message.job).catch(() => null);
  }

  /**
   * Call it when the kernel is gone. The pixels are kept, so that the picture can still be viewed.
   */
  takeEnd(): void {
    clearTimeout(this.confirmTimer);
    this.calls.end();
  }

  dispose(): void {
    this.takeEnd();
    this.store.keepOnly([]);
  }

  /** Fetches one image at a time, so that a frame that the user asks for does not wait long. */
  private async fetchInTurn(pairs: readonly ImagePair[]): Promise<void> {
    for (const image of pairs.flatMap(({ a, b }) => [a, b])) {
      if (this.state.ahead !== pairs) return;
      if (image) await this.pixels(image.id).catch(() => null);
    }
  }

  private trimStore(): void {
    const { a, b } = this.state.images;
    const present = imagesAtHand(this.state).map(({ id }) => id);
    this.store.keepOnly(this.pushes.takeUpdate(this.revision, present), [a?.id, b?.id]);
  }

  /**
   * A busy kernel repeats old values of settings that the user has changed here, because it has not
   * received the changes yet. This restores the user's values, and returns their names.
   */
  private takeRevision(names: readonly string[]): string[] {
    const { _revision, _unconfirmed } = this.channel.traits();
    const known = this.revision;
    if (_revision <= known) return [];
    this.revision = _revision;
    this.confirmSoon();
    const isRepeat = (name: string) => name[0] !== '_' && (_unconfirmed[name] ?? Infinity) <= known;
    const repeats = names.filter(isRepeat) as (keyof Settings)[];
    const ours = Object.fromEntries(repeats.map((name) => [name, this.state[name]]));
    if (repeats.length > 0) this.channel.set(ours);
    return repeats;
  }

  /** The kernel repeats an update until it has this receipt. */
  private confirmSoon(): void {
    this.confirmTimer ??= setTimeout(() => {
      this.confirmTimer = undefined;
      this.call('confirm', { revision: this.channel.traits()._revision }).catch(() => null);
    }, CONFIRM_AFTER_MS);
  }

  private render(job: PictureJob) {
    return renderOffscreen(job, (id) => this.pixels(id, job));
  }

  /**
   * Calls `method` with the picture that this browser renders. If it cannot, the kernel renders.
   */
  private async callWithPicture(method: string, time: number): Promise<Reply<null>> {
    const job = pictureJob(this.state, null, { time });
    const picture = await onGpuOrInKernel(
      () => this.render(job),
      () => undefined,
    );
    return this.call(method, { job, output: picture?.output }, { bytes: picture?.bytes });
  }

  private async answerCapture(id: string, job: PictureJob): Promise<void> {
    // The kernel asks until it hears that the request was accepted.
    if (this.captures.has(id)) return;
    this.captures.add(id);
    await this.call('acceptCapture', { id });
    try {
      const { output, bytes } = await this.render(job);
      await this.call('finishCapture', { id, output }, { bytes });
    } catch (error) {
      await this.call('finishCapture', { id, ...describeFailure(error) });
    } finally {
      this.captures.delete(id);
    }
  }
}
