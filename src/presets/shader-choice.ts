/** How the settings change when a preset is chosen or the shader is edited. */

import { refusalOf, type ParamValues } from '../shader/params';
import { ShaderProblem } from '../shader/problem';
import { paramsOf } from '../shader/program';
import { DEFAULT_SCALE, presetNamed, PRESETS, type Preset } from './catalogue';

export interface ShaderChoice {
  preset: string | null;
  shader: string;
  params: ParamValues;
  scale: number;
}

/** The user's scale is kept, unless the old or the new preset has a scale of its own. */
export function choosePreset(current: ShaderChoice, preset: Preset): ShaderChoice {
  const hadOwnScale = (presetNamed(current.preset)?.scale ?? null) !== null;
  const scale = preset.scale ?? (hadOwnScale ? DEFAULT_SCALE : current.scale);
  return { preset: preset.name, shader: preset.source, params: {}, scale };
}

/** Keeps the values that the new text still declares, and all of them if it cannot be read. */
function keptValues(values: ParamValues, shader: string): ParamValues {
  try {
    const params = paramsOf(shader);
    const fits = ([name, value]: [string, unknown]) => refusalOf(params, name, value) === null;
    return Object.fromEntries(Object.entries(values).filter(fits));
  } catch (error) {
    if (error instanceof ShaderProblem) return values;
    throw error;
  }
}

export function editShader(current: ShaderChoice, shader: string): ShaderChoice {
  const preset = PRESETS.find(({ source }) => source === shader)?.name ?? null;
  return { preset, shader, params: keptValues(current.params, shader), scale: current.scale };
}
