/** The entry of the bundle that the kernel runs in QuickJS: one function, JSON in and JSON out. */

import { DEFAULT_PRESET, DEFAULT_SCALE, PRESETS } from '../presets/catalogue';
import { choosePreset, editShader } from '../presets/selection';
import { parseHexColor, parseParams, refusalOf, type ParamValues } from '../shader/params';
import { ShaderProblem } from '../shader/problem';
import { readProgram } from '../shader/program';
import { RENDER_SETTINGS } from './job';
import { outputSize } from './picture';
import { LimitProblem, USER_MODULE } from './plan';
import { diagnose, planJob } from './planner';

const FUNCTIONS = {
  constants: () => ({ DEFAULT_PRESET, DEFAULT_SCALE, RENDER_SETTINGS, USER_MODULE }),
  presets: () => PRESETS,
  choosePreset,
  editShader,
  parseHexColor,
  parseParams,
  refuseParams(shader: string, values: ParamValues): string | null {
    const params = parseParams(shader);
    const refusals = Object.entries(values).map(([name, value]) => refusalOf(params, name, value));
    return refusals.find((refusal) => refusal !== null) ?? null;
  },
  translate: (shader: string) => readProgram(shader).wgsl,
  outputSize,
  planJob,
  diagnose,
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
