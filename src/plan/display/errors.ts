/**
 * The error that a shader shows, before the scale, a colour map or the screen has changed it. The
 * readout, the strip's mean and `fit_scale` all start from it, in the view and in the kernel.
 */

import { DEFAULT_PRESET, presetNamed, PRESETS } from '../../presets/catalogue';
import { UNMAPPED_MARK } from '../../shader/colormaps';
import { declaredLegend } from '../../shader/legend';
import { outputKind, reachedNames } from '../../shader/output-kind';
import { valueOf } from '../../shader/params';
import { readProgram } from '../../shader/program';
import type { ImagePair, PictureJob, RenderSettings } from '../job';
import { outputLook } from './look';

/** A fitted scale keeps this share of the differing pixels below white. The rest are outliers. */
export const FITTED_SHARE = 0.99;

export interface ErrorJob {
  /** Its output is float32. */
  job: PictureJob;
  /**
   * Set if the shader uses a colour map. A pixel whose green is `mark` holds the map's argument in
   * red, and its error is `atZero + step * red`. If this is null, a pixel's error is its colour.
   */
  mapping: { mark: number; atZero: number; step: number } | null;
}

const defaultShader = () => presetNamed(DEFAULT_PRESET)?.source ?? '';

/** Whether the output is an amount of error. Presets that ignore the scale only mark pixels. */
function showsError(shader: string): boolean {
  const kind = outputKind(shader);
  if (kind !== 'difference') return kind === 'mapped';
  return readProgram(shader).readsScale || !PRESETS.some(({ source }) => source === shader);
}

/**
 * The job that renders the error, or null if the shader shows none. The job does not depend on the
 * scale, so its result can be kept.
 */
export function errorJob(images: ImagePair, given: RenderSettings): ErrorJob | null {
  if (!showsError(given.shader)) return null;
  const legend = declaredLegend(given.shader);
  const time = readProgram(given.shader).readsTime ? given.time : 0;
  const touch = readProgram(given.shader).readsTouch ? given.touch : ([0.5, 0.5] as const);
  const settings = { ...given, scale: 1, time, touch };
  return {
    job: { kind: 'picture', ...images, settings, dtype: 'float32', isUnmapped: legend !== null },
    mapping: legend && { mark: UNMAPPED_MARK, atZero: legend.atZero, step: legend.step },
  };
}

/** The error to fit the scale to, or null if the scale does not magnify an error in this shader. */
export function fittingJob(images: ImagePair, settings: RenderSettings): ErrorJob | null {
  const { shader } = settings;
  if (!readProgram(shader).readsScale) return null;
  if (showsError(shader)) return errorJob(images, settings);
  // The picture is mostly not an error, as with a loupe, so fit to the plain difference.
  return reachedNames(shader).has('texB') ? plainErrorJob(images, settings) : null;
}

/** The error job of the default preset, which needs no renderer. */
export function plainErrorJob(images: ImagePair, settings: RenderSettings): ErrorJob | null {
  return errorJob(images, { ...settings, shader: defaultShader(), params: {}, size: null });
}

/** How much the screen brightens the shader's output. */
export function outputGain(shader: string, exposure: number): number {
  return 2 ** outputLook({ exposure, channels: 'rgba' }, shader).exposure;
}

/** The largest round scale at which an error of this size stays within white. */
function roundScale(size: number): number {
  // The extra 1% stops a float32 rounding error from turning 100000 into 50000.
  const limit = Math.min(Math.max(1.01 / size, 1e-37), 1e37);
  const power = Math.floor(Math.log10(limit));
  const rounds = [5, 2, 1].map((digit) => Number(`${digit}e${power}`));
  return rounds.find((scale) => scale <= limit) ?? limit;
}

export function fittedScale(size: number, shader: string, exposure: number): number {
  return roundScale(size * outputGain(shader, exposure));
}

/** The one number that summarizes what a shader shows. */
export type Summary =
  /** A metric that the kernel measures. `ppd` is FLIP's pixels per degree, or null by default. */
  | { kind: 'metric'; name: string; ppd: number | null }
  /** The mean of the shader's error. */
  | { kind: 'mean' };

/** Null if the shader has no summary, or if its summary is MAE, which is always shown. */
export function summaryOf({
  shader,
  params,
}: Pick<RenderSettings, 'shader' | 'params'>): Summary | null {
  if (!showsError(shader) || shader === defaultShader()) return null;
  const preset = PRESETS.find(({ source }) => source === shader)?.name;
  if (preset !== 'flip' && preset !== 'ssim') return { kind: 'mean' };
  const ppd = readProgram(shader).params.find(({ name }) => name === 'ppd');
  return { kind: 'metric', name: preset, ppd: ppd ? Number(valueOf(ppd, params)) : null };
}
