/** Parameters that a shader declares in `// @param` comments. */

import { taggedLines } from './comments';
import { ShaderProblem, type Position } from './problem';

export type ParamValue = number | readonly number[];

/** Values by name. A colour is sRGB-encoded RGBA, or a hex string. */
export type ParamValues = Readonly<Record<string, ParamValue | string>>;

export interface Param {
  name: string;
  /** Only a SwiftUI function's arguments can be 'vec3' or 'vec4'. */
  kind: 'scalar' | 'vec2' | 'vec3' | 'vec4' | 'color';
  /** A number, a list of them, or sRGB-encoded [r, g, b, a]. */
  default: ParamValue;
  /** The range of its control. Values outside it can still be set. */
  min: number;
  max: number;
  description: string;
  position: Position;
  /** Its value is in pixels, but its default and range are fractions of the picture. */
  isRelative?: boolean;
  /** Its name in WGSL, since its name in a Metal shader may be a reserved word there. */
  member?: string;
}

export const LANE_COUNTS = { scalar: 1, vec2: 2, vec3: 3, vec4: 4, color: 4 } as const;
/** How many floats a member of `params` has. A vec3 is declared with four. */
export const DECLARED_LANES = { ...LANE_COUNTS, vec3: 4 } as const;

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const FIELDS = new RegExp(
  String.raw`^\s+([A-Za-z]\w*)\s+(#\w+|${NUMBER}|(?:vec[234]f?|float[234])?\([^)]*\))` +
    String.raw`(?:\s+(${NUMBER})\s+(${NUMBER}))?(?:\s+(.*))?$`,
);
/** A file written for SwiftUI may describe its arguments as Doxygen does: `// @param size The size`. */
const PROSE = /^\s+\w+:?\s+(?:- )?[A-Za-z]\w*\b(?!\()/;
const FORMS =
  'Write "// @param gain 1.0 0.0 8.0" (name, default, min, max), ' +
  '"// @param centre vec2(0.5, 0.5) 0 1" or "// @param tint #ff8800".';

/** RGBA from #rgb, #rgba, #rrggbb or #rrggbbaa; null for any other text. */
export function parseHexColor(text: string): [number, number, number, number] | null {
  if (!/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text)) return null;
  const digits = text.length <= 5 ? text.slice(1).replace(/./g, '$&$&') : text.slice(1);
  const byte = (index: number) => parseInt(digits.slice(2 * index, 2 * index + 2) || 'ff', 16);
  return [byte(0) / 255, byte(1) / 255, byte(2) / 255, byte(3) / 255];
}

const RULES = {
  scalar: 'a finite number',
  vec2: 'two finite numbers',
  vec3: 'three finite numbers',
  vec4: 'four finite numbers',
  color: 'three or four finite numbers, or a hex colour such as "#ff8800"',
};

/** The value as the shader gets it, or null if it is not of that kind. */
function conform(kind: Param['kind'], given: unknown): ParamValue | null {
  const isFinite = (item: unknown): item is number =>
    typeof item === 'number' && Number.isFinite(Math.fround(item));
  if (kind === 'scalar') return isFinite(given) ? given : null;
  if (kind === 'color' && typeof given === 'string') return parseHexColor(given);
  if (!Array.isArray(given) || !given.every(isFinite)) return null;
  if (kind === 'color' && given.length === 3) return [...given, 1];
  return given.length === LANE_COUNTS[kind] ? given : null;
}

function parseDefault(text: string): Pick<Param, 'kind' | 'default'> | null {
  const parts = /\((.*)\)/.exec(text)?.[1]?.split(',');
  const given = parts?.map((part) => (part.trim() ? Number(part) : NaN));
  const isColor = given ? given.length !== 2 : text.startsWith('#');
  const kind = isColor ? 'color' : given ? 'vec2' : 'scalar';
  const value = conform(kind, given ?? (isColor ? text : Number(text)));
  return value === null ? null : { kind, default: value };
}

/** The range of the control for a parameter that declares no range. */
export function rangeAround(value: ParamValue): Pick<Param, 'min' | 'max'> {
  const parts = [value].flat();
  return {
    min: Math.min(0, ...parts.map((part) => 2 * part)),
    max: Math.max(1, ...parts.map((part) => (part > 1 ? 2 * part : 1))),
  };
}

function parseParam(fields: string, position: Position): Param {
  const [, name, given, min, max, description = ''] = FIELDS.exec(fields.trimEnd()) ?? [];
  const value = given ? parseDefault(given) : null;
  const strayNumber = /^[-+.\d]+$/.test(description);
  if (!name || !value || strayNumber) {
    throw new ShaderProblem(`This parameter cannot be read. ${FORMS}`, position);
  }
  const range = min && max ? { min: Number(min), max: Number(max) } : rangeAround(value.default);
  if (range.min > range.max) {
    throw new ShaderProblem(`The min of "${name}" is above its max. ${FORMS}`, position);
  }
  return { name, ...value, ...range, description, position };
}

export const mayBeSwiftUi = (source: string) => /\bstitchable\b/.test(source);

export function parseParams(source: string): Param[] {
  const params: Param[] = [];
  const isSwiftUi = mayBeSwiftUi(source);
  for (const { fields, position } of taggedLines(source, 'param')) {
    if (isSwiftUi && PROSE.test(fields)) continue;
    const param = parseParam(fields, position);
    if (params.some(({ name }) => name === param.name)) {
      throw new ShaderProblem(`"${param.name}" is declared twice. Remove one.`, param.position);
    }
    params.push(param);
  }
  return params;
}

/** Converts a relative parameter to pixels, for an output of this size. */
export function sizedParam(
  param: Param,
  { width, height }: { width: number; height: number },
): Param {
  if (!param.isRelative) return param;
  const [x = 0, y = 0] = [param.default].flat();
  const value = param.kind === 'vec2' ? [x * width, y * height] : x * Math.min(width, height);
  return { ...param, default: value, max: param.max * Math.max(width, height), isRelative: false };
}

/** The parameter's value: the one that is set if it fits, else the default. */
export function valueOf(param: Param, values: ParamValues): ParamValue {
  return conform(param.kind, values[param.name]) ?? param.default;
}

/** The reason why a value cannot be set, or null if it can. */
export function refusalOf(params: readonly Param[], name: string, value: unknown): string | null {
  const param = params.find((candidate) => candidate.name === name);
  if (param)
    return conform(param.kind, value) === null ? `"${name}" takes ${RULES[param.kind]}` : null;
  const declared = params.map((other) => other.name).join(', ') || 'none';
  return `the shader declares no parameter "${name}" (it declares: ${declared})`;
}

/** The WGSL struct. Each member starts a 16-byte slot, so packing needs no layout rules. */
export function declareParams(params: readonly Param[]): string {
  if (params.length === 0) return '';
  const types = { 1: 'f32', 2: 'vec2f', 4: 'vec4f' };
  const members = params.map(
    ({ name, member = name, kind }) => `  @align(16) ${member}: ${types[DECLARED_LANES[kind]]},\n`,
  );
  return `struct mantis_Params {\n${members.join('')}}
@group(0) @binding(1) var<uniform> params: mantis_Params;`;
}
