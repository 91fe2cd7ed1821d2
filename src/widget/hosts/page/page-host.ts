/** The Host of an exported page. It gives stored answers in place of a kernel's. */

import { RENDER_SETTINGS, type ImageDescription, type ImagePair } from '../../../plan/job';
import type { PictureJob } from '../../../plan/job';
import { DEFAULT_PRESET, presetNamed } from '../../../presets/catalogue';
import { KernelFailure } from '../../host';
import type { Ability, Host, KernelMethods, LinkStatus, Method } from '../../host';
import type { Reply, Settings, State } from '../../host';
import { subscribe } from '../../subscribe';
import { stateOf, type Traits } from '../link/linked-host';
import { plainDifference } from './plain-difference';
import type { Scene, StoredPair, Study } from './study';
import type { PagePixels } from './unpacking';

type Arguments<M extends Method> = Parameters<KernelMethods[M]>[0];
type Answers = { [M in Method]?: (args: Arguments<M>) => ReturnType<KernelMethods[M]> };

const NO_KERNEL = 'That needs a kernel, and this page has none.';

const isSame = (one: unknown, other: unknown) =>
  one === other || JSON.stringify(one) === JSON.stringify(other);

const isPlain = (shader: string) => shader === presetNamed(DEFAULT_PRESET)?.source;

function refuse(reason: string): never {
  throw new KernelFailure(reason);
}

export class PageHost implements Host {
  state: State;
  readonly status: LinkStatus = { kernel: 'ready', transfer: null };
  private readonly listeners = new Set<(changed: ReadonlySet<keyof State>) => void>();
  private settings: Traits;
  private scene: Scene;

  private readonly answers: Answers = {
    statistics: () => this.pair.statistics,
    score: ({ images }) => this.pairOf(images)?.score ?? refuse('This page has no such score.'),
    explain: ({ images }) => ({
      sentences:
        this.pairOf(images)?.explanation ?? refuse('This page has no explanation for this pair.'),
      corrected: null,
    }),
    metricScore: ({ name, ppd }) =>
      this.pair.metrics.find((one) => one.score.name === name && one.ppd === ppd)?.score ??
      refuse('It was not measured when this page was written.'),
    showFrame: ({ index }) =>
      this.show(({ frame }) => frame === index, 'This page has no such frame.'),
    chooseLayer: ({ layer }) =>
      this.show(
        (scene) => scene.layer === layer,
        `This page does not hold the layer "${layer}". Choose it in the widget, and export again.`,
      ),
    frameErrors: ({ edition, count }) => {
      const { names, byFrame } = this.study.frameErrors;
      const entries = [...byFrame.entries()].slice(edition === 0 ? count : 0);
      return { edition: 0, names, entries, isDone: true, mayChange: false };
    },
  };

  constructor(
    private readonly study: Study,
    private readonly stored: PagePixels,
  ) {
    this.settings = study.traits;
    this.scene = study.scenes[study.first] ?? study.scenes[0];
    this.state = this.presentState();
  }

  can(ability: Ability): boolean {
    if (ability === 'rescale') return isPlain(this.settings.shader);
    const { scenes } = this.study;
    return ability === 'chooseLayer' && scenes[0].traits.layer !== scenes.at(-1)?.traits.layer;
  }

  set(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    this.announce();
  }

  onChange(listener: (changed: ReadonlySet<keyof State>) => void, signal: AbortSignal): void {
    subscribe(this.listeners, listener, signal);
  }

  onStatus(): void {
    // The status of a page never changes.
  }

  async pixels(id: string): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.stored.get(id)).bytes;
  }

  fetchAhead(): void {
    for (const image of (this.state.ahead ?? []).flatMap(({ a, b }) => [a, b])) {
      // Any error is reported when the frame is shown.
      if (image) this.pixels(image.id).catch(() => null);
    }
  }

  async call<T>(method: Method, args: object): Promise<Reply<T>> {
    if (method === 'render') {
      const { bytes, ...result } = await this.render((args as Arguments<'render'>).job);
      return { result: result as T, bytes };
    }
    const answer = this.answers[method] ?? refuse(NO_KERNEL);
    return { result: answer(args as never) as T, bytes: new Uint8Array() };
  }

  capture(): Promise<never> {
    return Promise.reject(new KernelFailure(NO_KERNEL));
  }

  exportPng(): Promise<never> {
    return this.capture();
  }

  private get pair(): StoredPair {
    return this.pairIn(this.scene);
  }

  private pairIn({ pairs }: Scene): StoredPair {
    return pairs.find(({ selected }) => selected === this.settings.selected) ?? pairs[0];
  }

  private pairOf({ a, b }: ImagePair): StoredPair | undefined {
    return this.scene.pairs.find(
      ({ traits: { _images: own } }) => own?.a?.id === a?.id && own?.b?.id === b?.id,
    );
  }

  private presentState(): State {
    const { scene, study } = this;
    const { frame } = scene.traits;
    const _ahead = study.scenes
      .filter(({ traits }) => Math.abs(traits.frame - frame) === 1)
      .flatMap((neighbour) => this.pairIn(neighbour).traits._images ?? []);
    return stateOf({ ...this.settings, ...scene.traits, ...this.pair.traits, _ahead });
  }

  private show(isWanted: (traits: Scene['traits']) => boolean, refusal: string): null {
    this.scene = this.study.scenes.find(({ traits }) => isWanted(traits)) ?? refuse(refusal);
    this.announce();
    return null;
  }

  private announce(): void {
    const [before, now] = [this.state, this.presentState()];
    const keys = (Object.keys(now) as (keyof State)[]).filter((key) => key[0] !== '_');
    const changed = new Set(keys.filter((key) => !isSame(before[key], now[key])));
    this.state = now;
    if (changed.size > 0) this.listeners.forEach((listener) => listener(changed));
  }

  /** Renders for a browser that has no WebGPU. */
  private async render(job: PictureJob) {
    const withBytes = async (image: ImageDescription | null) =>
      image && { ...image, bytes: await this.pixels(image.id) };
    if (isPlain(job.settings.shader)) {
      return plainDifference(job, ...(await Promise.all([withBytes(job.a), withBytes(job.b)])));
    }
    const isAsSaved = RENDER_SETTINGS.every(
      (key) =>
        key === 'time' || key === 'touch' || isSame(job.settings[key], this.study.traits[key]),
    );
    if (!isAsSaved || job.dtype) refuse('That needs a browser with WebGPU.');
    const pair = this.pairOf(job);
    if (!pair) throw new DOMException('Another frame is being shown.', 'AbortError');
    // The saved output shows one moment, so a running clock would only repaint the same picture.
    if (this.state.playing) this.set({ playing: false });
    return this.stored.get(
      pair.output ?? refuse('This page holds no output of its shader. Open it with WebGPU.'),
    );
  }
}
