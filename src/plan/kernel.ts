/** The entry point of the bundle that the kernel runs in QuickJS. It takes and returns JSON. */

import { DEFAULT_PRESET, DEFAULT_SCALE, presetNamed, PRESETS } from '../presets/catalogue';
import { choosePreset, editShader, type ShaderChoice } from '../presets/shader-choice';
import { parseInputs } from '../shader/inputs';
import { legendOf } from '../shader/legend';
import { parseHexColor, refusalOf, type ParamValues } from '../shader/params';
import { MAX_SHADER_LENGTH, ShaderProblem } from '../shader/problem';
import { paramsOf, readProgram } from '../shader/program';
import { isLinearized } from './color';
import {
  errorJob,
  FITTED_SHARE,
  fittedScale,
  fittingJob,
  plainErrorJob,
  summaryOf,
} from './display/errors';
import { imageLook, MODES, outputLook } from './display/look';
import { DISPLAYS, rangeLegend } from './display/ranges';
import { meaningOfImage, meaningOfOutput, PAINTING, shadingOf } from './display/shading';
import { TONEMAPS } from './display/tonemaps';
import { videoFormat, videoFormatWithin, videoSchedule, videoSettings } from './display/video';
import { CHUNK_BYTES, MOST, RENDER_SETTINGS, type ImageDescription, type InputImages } from './job';
import { imageFor } from './declared-inputs';
import { flipWeights } from './maps/weights';
import { outputSize } from './picture';
import { LimitProblem, UNFINISHED, USER_MODULE } from './plan';
import { diagnose, planJob } from './planner';

const FUNCTIONS = {
  constants: () => ({
    CHUNK_BYTES,
    DEFAULT_PRESET,
    DEFAULT_SCALE,
    DISPLAYS,
    FITTED_SHARE,
    MAX_SHADER_LENGTH,
    MODES,
    MOST,
    PAINTING,
    RENDER_SETTINGS,
    TONEMAPS,
    UNFINISHED,
    USER_MODULE,
  }),
  presets: () => PRESETS,
  choosePreset(current: ShaderChoice, name: string): ShaderChoice {
    const preset = presetNamed(name);
    return preset ? choosePreset(current, preset) : current;
  },
  editShader,
  flipWeights,
  legendOf,
  parseHexColor,
  refuseParams(shader: string, values: ParamValues): string | null {
    const params = paramsOf(shader);
    const refusals = Object.entries(values).map(([name, value]) => refusalOf(params, name, value));
    return refusals.find((refusal) => refusal !== null) ?? null;
  },
  translate: (shader: string) => (readProgram(shader).metal ?? readProgram(shader)).wgsl,
  readsTouch: (shader: string) => readProgram(shader).readsTouch,
  inputNames: (shader: string) => parseInputs(shader).map(({ name }) => name),
  requireInputs(shader: string, inputs: InputImages, a: ImageDescription | null): void {
    readProgram(shader).inputs.forEach((input) => imageFor(input, inputs, a));
  },
  isLinearized,
  outputSize,
  planJob,
  diagnose,
  errorJob,
  fittedScale,
  fittingJob,
  plainErrorJob,
  summaryOf,
  imageLook,
  outputLook,
  rangeLegend,
  meaningOfImage,
  meaningOfOutput,
  shadingOf,
  videoFormat,
  videoFormatWithin,
  videoSchedule,
  videoSettings,
};

export function call(name: keyof typeof FUNCTIONS, args: string): string {
  try {
    return JSON.stringify({ result: Reflect.apply(FUNCTIONS[name], null, JSON.parse(args)) });
  } catch (error) {
    if (error instanceof ShaderProblem) return JSON.stringify({ diagnostic: error.diagnostic });
    if (error instanceof LimitProblem) return JSON.stringify({ limit: error.message });
    throw error;
  }
}
