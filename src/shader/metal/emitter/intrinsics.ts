import type { Expr, ExprOf } from '../program';
import { SAMPLER_BITS } from '../samplers';
import { floatsIn, isFloat, isSigned, type Numeric, VOID } from '../types';
import { atom, call, type Code } from './code';
import { emitOperands, emitRuntimeOperands } from './expressions';
import { floatFunction, isFloatFunction } from './floats';
import { HELPERS, INNER_SIGNATURES, RENAMED } from './library';
import { emitPlace } from './places';
import type { Writer } from './writer';

const PARAMETERS = 'abcde';
const TEXTURE = 'texture_2d<f32>';

/** Defines a helper for these WGSL types, and the helpers that it calls. Returns its name. */
function instantiate(
  w: Writer,
  key: string,
  types: string[],
  result: string,
  template = HELPERS[key] as string,
): string {
  const [first = ''] = types;
  const isGeneric = !/long|texture|indices|half/.test(key);
  return w.module.helper(isGeneric ? `${key}_${first}` : key, w.at, (name) => {
    const size = /^vec(\d)/.exec(first)?.[1];
    const named: Record<string, string> = {
      T: first,
      R: result,
      U: size ? `vec${size}u` : 'u32',
      I: size ? `vec${size}i` : 'i32',
    };
    const body = (template.includes('return') ? template : `return ${template};`)
      .replace(/\b[TRUI]\b/g, (letter) => named[letter] as string)
      .replace(/\$(\w+)/g, (_, inner: string) => {
        const [count, type] = INNER_SIGNATURES[inner] ?? [2, 'T'];
        return instantiate(w, inner, types.slice(0, count), named[type] ?? type);
      });
    const parameters = types.map((type, i) => `${PARAMETERS[i]}: ${type}`).join(', ');
    return `fn ${name}(${parameters})${result && ` -> ${result}`} {\n${body.replace(/^/gm, '  ')}\n}`;
  });
}

function emitTextureCall(w: Writer, { name, args, type }: ExprOf<'intrinsic'>): Code {
  const codes = emitOperands(w, args);
  const [texture, sampler, , offset] = args;
  const types = args.map((arg) => w.module.type(arg.type));
  const result = w.module.type(type);
  const helper = () => instantiate(w, name, [TEXTURE, ...types.slice(1)], result);
  if (texture?.value === undefined) {
    const rest = types
      .slice(1)
      .map((_, i) => `, ${PARAMETERS[i + 1]}`)
      .join('');
    const choice = `if a == 0u { return ${helper()}(texA${rest}); }\nreturn ${helper()}(texB${rest});`;
    return call(instantiate(w, `${name}_either`, types, result, choice), codes);
  }
  const image = atom(texture.value ? 'texB' : 'texA');
  const isPlain =
    name === 'texture_sample' &&
    offset?.value === 0 &&
    (sampler?.value === 0 || sampler?.value === SAMPLER_BITS.linear);
  if (isPlain)
    return call(sampler.value ? 'mantis_bilinear' : 'mantis_nearest', [image, codes[2] as Code]);
  return call(name === 'texture_size' ? 'textureDimensions' : helper(), [image, ...codes.slice(1)]);
}

function helperKey(name: string, { size, scalar }: Numeric): string | undefined {
  const special = isFloat(scalar)
    ? size === 1 && `scalar_${name}`
    : isSigned(scalar) && `signed_${name}`;
  if (special && special in HELPERS) return special;
  return name in HELPERS && !(isFloat(scalar) && isFloatFunction(name)) ? name : undefined;
}

export function emitIntrinsic(w: Writer, expr: ExprOf<'intrinsic'>): Code {
  const { name, args, type } = expr;
  if (name === 'discard_fragment') return atom('discard');
  if (name === 'is_pointing') {
    // A function gets a separate variant for a null argument, so the answer is a constant.
    return { ...atom(`${!emitPlace(w, args[0] as Expr).target?.isNull}`), isConstant: true };
  }
  if (name.startsWith('texture_')) return emitTextureCall(w, expr);
  const first = args[0]?.type;
  const key = first?.kind === 'numeric' && helperKey(name, first);
  if (key) {
    const types = args.map((arg) => w.module.type(arg.type));
    return call(
      instantiate(w, key, types, type === VOID ? '' : w.module.type(type)),
      emitOperands(w, args),
    );
  }
  const floats = floatsIn(first);
  const plain = name.replace(/^f(?=min|max|median)/, '');
  if (floats && isFloatFunction(plain)) {
    return call(floatFunction(w, plain, floats), emitOperands(w, args));
  }
  const isHosts = type === VOID || /gamma|srgb/.test(name);
  const codes = (isHosts ? emitOperands : emitRuntimeOperands)(w, args);
  if (name === 'bitcast') return call(`bitcast<${w.module.type(type)}>`, codes);
  const packing = /^((?:un)?pack)_.*([us]norm)(\dx\d+)/.exec(name);
  if (!packing) return call(RENAMED[name] ?? name, codes);
  const packed = floats ? [call(floatFunction(w, 'zero_for_nan', floats), codes)] : codes;
  return call(`${packing[1]}${packing[3]}${packing[2]}`, packed);
}
