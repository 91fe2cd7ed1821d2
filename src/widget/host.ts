/**
 * The view's only interface to the outside. The view is a function of an element and a Host, so
 * another notebook front end needs only another Host.
 */

import type { Rectangle } from '../gpu/readback';
import type { DisplaySettings, MODES } from '../plan/display/look';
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

export type Mode = (typeof MODES)[number];
export type { Side };

/** The state that a view may change. */
export interface Settings extends RenderSettings, DisplaySettings {
  preset: string | null;
  playing: boolean;
  fps: number;
  mode: Mode;
  /** x, y, width and height, in A's pixels. */
  region: readonly [number, number, number, number] | null;
  /** The visible area, in the same form. It may extend past A's edges. Null fits A to each pane. */
  viewport: readonly [number, number, number, number] | null;
  /** The candidate that is B. */
  selected: string | null;
}

/** A `MantisWarning` about the images. */
export interface PairWarning {
  text: string;
  /** For a warning about the range, the black and white that `applyGuessedRange` would set. */
  data_range: readonly [number, number] | null;
}

export interface Candidate {
  name: string;
  /** A and this candidate, as they are described when it is B. */
  images: ImagePair;
  /** Why it has no image at the current frame, if it has none. */
  absence?: string | null;
  /** The inputs that apply only when this candidate is B, such as the map of a user's metric. */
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
  /** The metrics that the user has added to the strip. The first also ranks the candidates. */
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
  /** Measures the kernel's current images, with B stretched to A's size. Null if one is missing. */
  statistics(args: { region: Rectangle | null }): Statistics | null;
  /** Measures a candidate by the metric that ranks them. */
  score(args: { images: ImagePair; region: Rectangle | null }): CandidateScore;
  /** Measures the kernel's current images by one metric. `ppd` is FLIP's pixels per degree. */
  metricScore(args: { name: string; ppd: number | null; region: Rectangle | null }): Score;
  /** The metrics that `showMetric` accepts. It is called only if the host has that ability. */
  metricChoices(args: object): MetricDescription[];
  showMetric(args: { name: string; isShown: boolean }): null;
  /** Sets `w.diagnostics` to the result of compiling `shader`. */
  report(args: { shader: string; diagnostics: readonly Diagnostic[] }): null;
  /** Decodes the file whose bytes are sent. A candidate is added to the existing ones. */
  load(args: { side: Side | 'candidate'; name: string }): null;
  /**
   * Chooses one side's layer. With no side it sets `layer`, where null means each file's default.
   */
  chooseLayer(args: { side: Side; layer: string } | { side: null; layer: string | null }): null;
  applyGuessedRange(args: object): null;
  swap(args: object): null;
  /** The still picture and the text that are shown in place of the widget. */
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
  /** The progress in bytes of all transfers, in both directions. Null when there are none. */
  transfer: { done: number; total: number } | null;
}

/** What a host may be unable to do. The view then hides its controls, and never requests it. */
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
  /**
   * Changes the settings in every view at once, and sends them to the kernel. A draft is not sent
   * until the next `set`.
   */
  set(changes: Partial<Settings>, options?: { isDraft: boolean }): void;
  /**
   * Calls back once for each batch of changes, from a view or the kernel, until `signal` aborts.
   */
  onChange(listener: (changed: ReadonlySet<keyof State>) => void, signal: AbortSignal): void;

  readonly status: LinkStatus;
  onStatus(listener: () => void, signal: AbortSignal): void;

  /** An image's stored bytes, fetched once. Rejects with an AbortError if it is replaced first. */
  pixels(id: string): Promise<Uint8Array<ArrayBuffer>>;

  /** Starts to fetch the neighbouring frames. Only a host that is slow to get a frame needs it. */
  fetchAhead?(): void;

  /** Rejects with a `KernelFailure`, a `ShaderProblem`, or the signal's reason. */
  call<M extends Method>(
    method: M,
    args: Parameters<KernelMethods[M]>[0],
    options?: CallOptions,
  ): Promise<Reply<ReturnType<KernelMethods[M]>>>;

  /**
   * Renders the current state at `time` into `w.captured`, in the browser or else in the kernel.
   */
  capture(time: number): Promise<void>;
  /** The same picture as a PNG file, as `w.export` writes it. */
  exportPng(time: number): Promise<Uint8Array<ArrayBuffer>>;
  /** Reads a file of the front end's file browser; absent where there is none. */
  readonly readWorkspaceFile?: (path: string) => Promise<Uint8Array>;
}

export function regionRectangle(region: Settings['region']): Rectangle | null {
  return region && { x: region[0], y: region[1], width: region[2], height: region[3] };
}

/** The images that a view may show with no change of state in the kernel. Caches keep these. */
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
