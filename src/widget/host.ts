/**
 * All that the view knows of the world around it. The view is a function of an element and a Host,
 * so another notebook front end needs only another Host.
 */

import type { Rectangle } from '../gpu/readback';
import type { DisplaySettings } from '../plan/display/look';
import type {
  ImageDescription,
  ImagePair,
  InputImages,
  PictureJob,
  RenderSettings,
  Side,
  Vec2,
} from '../plan/job';
import { foundImages } from '../plan/declared-inputs';
import { RENDER_SETTINGS } from '../plan/job';
import type { Plan } from '../plan/plan';
import type { Diagnostic } from '../shader/problem';
import type { ExplainingMethods } from './explanation';
import type { FrameMethods, FrameState } from './frame-host';
import type { CandidateScore, MetricDescription, Score, Statistics } from './statistics';

export type Mode = 'panes' | 'diff' | 'wipe' | 'flicker' | 'grid';
export type { Side };

/** The state that a view may change. */
export interface Settings extends RenderSettings, DisplaySettings {
  preset: string | null;
  playing: boolean;
  fps: number;
  mode: Mode;
  /** x, y, width and height, in A's pixels. */
  region: readonly [number, number, number, number] | null;
  /** The same of what is in sight, which may reach past A's edges; null fits A to each pane. */
  viewport: readonly [number, number, number, number] | null;
  /** The candidate that is B. */
  selected: string | null;
}

/** A `MantisWarning` about the images. */
export interface PairWarning {
  text: string;
  /** The black and white that `applyGuessedRange` would set, if that is what it is about. */
  data_range: readonly [number, number] | null;
}

export interface Candidate {
  name: string;
  /** A and this candidate, as they are described when it is B. */
  images: ImagePair;
  /** Why it has no image at the present frame, if it has none. */
  absence?: string | null;
  /** The inputs that are its own when it is B: the map of a user's metric. */
  inputs?: InputImages;
}

export interface State extends Settings, FrameState {
  /** The layer that every image shows, if one was chosen for all. `chooseLayer` changes it. */
  layer?: string | null;
  warnings?: readonly PairWarning[];
  images: ImagePair;
  /** The lowest and highest value of all images and candidates, as A stores values. */
  valueRange: Vec2 | null;
  candidates: readonly Candidate[];
  /** What the user has added to the strip. The first also ranks the candidates. */
  shownMetrics?: readonly MetricDescription[];
}

export interface Reply<T> {
  result: T;
  /** The binary part; empty where there is none. */
  bytes: Uint8Array<ArrayBuffer>;
}

/** What the kernel does on request: the arguments and the result of each. */
export interface KernelMethods extends FrameMethods, ExplainingMethods {
  /** Renders in the kernel; the bytes are the picture. */
  render(args: { job: PictureJob }): Plan['output'];
  /** Measures the kernel's present images, B stretched to A's size; null if one is missing. */
  statistics(args: { region: Rectangle | null }): Statistics | null;
  /** Measures a candidate by the metric that ranks them. */
  score(args: { images: ImagePair; region: Rectangle | null }): CandidateScore;
  /** Measures the kernel's present images by one metric. `ppd` is FLIP's. */
  metricScore(args: { name: string; ppd: number | null; region: Rectangle | null }): Score;
  /** The metrics that `showMetric` takes. Only a host that can do that is asked. */
  metricChoices(args: object): MetricDescription[];
  showMetric(args: { name: string; isShown: boolean }): null;
  /** Tells `w.diagnostics` what compiling `shader` gave. */
  report(args: { shader: string; diagnostics: readonly Diagnostic[] }): null;
  /** Decodes the bytes sent, a file's, into an image. A candidate joins those that there are. */
  load(args: { side: Side | 'candidate'; name: string }): null;
  /** With no side it sets `layer`, for which null is each file's default. */
  chooseLayer(args: { side: Side; layer: string } | { side: null; layer: string | null }): null;
  applyGuessedRange(args: object): null;
  swap(args: object): null;
  /** The still picture that stands in for the widget, and its words. */
  preview(args: object): { 'image/png'?: string; 'text/plain': string };
  /** Saves a project file. If it exists and `overwrite` is off, nothing is saved. */
  save(args: { path: string; overwrite: boolean }): { saved: boolean; path: string };
}

export type Method = keyof KernelMethods;

export interface CallOptions {
  bytes?: Uint8Array;
  signal?: AbortSignal;
}

/** The kernel refused or could not be reached; the message is for the user. */
export class KernelFailure extends Error {}

export interface LinkStatus {
  /** 'slow': a request has had no answer for some seconds. 'gone': dead, restarted or closed. */
  kernel: 'ready' | 'slow' | 'gone';
  /** Bytes under way, in either direction; null when there are none. */
  transfer: { done: number; total: number } | null;
}

/** What a host may be unable to do. The view hides the controls that need it, and never asks. */
export type Ability =
  /** The methods of the same names. */
  | 'load'
  | 'chooseLayer'
  | 'applyGuessedRange'
  | 'showMetric'
  | 'swap'
  | 'save'
  | 'report'
  | 'capture'
  | 'exportPng'
  /** Giving `statistics` and a `score` for a region, and not only for whole images. */
  | 'measureRegion'
  /** `chooseLayer` for one side alone. */
  | 'chooseLayerOfSide'
  /** Answering `render` for the present shader at any `scale` and `linear`. */
  | 'rescale'
  /** Answering `render` for any shader and settings, which matters where there is no WebGPU. */
  | 'renderAnyShader';

export interface Host {
  can(ability: Ability): boolean;

  readonly state: State;
  /** Applies at once, to every view. The kernel follows, but hears of no draft until the next `set`. */
  set(changes: Partial<Settings>, options?: { isDraft: boolean }): void;
  /** Calls back once for each batch of changes, from whichever side, until `signal` aborts. */
  onChange(listener: (changed: ReadonlySet<keyof State>) => void, signal: AbortSignal): void;

  readonly status: LinkStatus;
  onStatus(listener: () => void, signal: AbortSignal): void;

  /** An image's stored bytes, fetched once. Rejects with an AbortError if it is replaced first. */
  pixels(id: string): Promise<Uint8Array<ArrayBuffer>>;

  /** Starts to get the neighbouring frames, where getting one takes time. */
  fetchAhead?(): void;

  /** Rejects with a `KernelFailure`, a `ShaderProblem`, or the signal's reason. */
  call<M extends Method>(
    method: M,
    args: Parameters<KernelMethods[M]>[0],
    options?: CallOptions,
  ): Promise<Reply<ReturnType<KernelMethods[M]>>>;

  /** Renders the present state at `time` into `w.captured`, here or else in the kernel. */
  capture(time: number): Promise<void>;
  /** The same picture as a PNG file, as `w.export` writes it. */
  exportPng(time: number): Promise<Uint8Array<ArrayBuffer>>;
  /** Reads a file of the front end's file browser; absent where there is none. */
  readonly readWorkspaceFile?: (path: string) => Promise<Uint8Array>;
}

export function regionRectangle(region: Settings['region']): Rectangle | null {
  return region && { x: region[0], y: region[1], width: region[2], height: region[3] };
}

/** The images that a view may show without a change of state in the kernel, and so worth keeping. */
export function imagesAtHand(state: State): ImageDescription[] {
  const { images, candidates, ahead = [], inputs = {} } = state;
  const all = [images.a, images.b, ...candidates.map((candidate) => candidate.images.b)];
  const neighbours = ahead.flatMap(({ a, b }) => [a, b]);
  return [
    ...all,
    ...neighbours,
    ...[inputs, ...candidates.map((one) => one.inputs ?? {})].flatMap(foundImages),
  ].filter((image) => image !== null);
}

/** The job that draws `state`, with `changes` on top. */
export function pictureJob(
  state: State,
  dtype: PictureJob['dtype'],
  changes: Partial<RenderSettings> = {},
): PictureJob {
  const settings = Object.fromEntries(RENDER_SETTINGS.map((key) => [key, state[key]]));
  // A page chooses among the candidates by itself, with no kernel to change `state.inputs`.
  const shown = state.candidates.find(({ images }) => images.b?.id === state.images.b?.id);
  const inputs = state.inputs && { ...state.inputs, ...shown?.inputs };
  const merged = { ...settings, inputs, ...changes } as RenderSettings;
  return { kind: 'picture', ...state.images, settings: merged, dtype };
}
