/** Generates the functions of floats.wgsl for a given vector size. */
import { type Declaration, splitDeclarations } from '../../declarations';
import source from './floats.wgsl';
import { PREFIX } from './names';
import type { Writer } from './writer';

const SUM = 'fn msl_sum(a: T) -> f32 { return LANES; }';

let declarations: Map<string, Declaration> | undefined;

function declarationOf(name: string): Declaration | undefined {
  declarations ??= new Map(splitDeclarations(source + SUM).map((one) => [one.name, one]));
  return declarations.get(PREFIX + name);
}

export function isFloatFunction(name: string): boolean {
  return declarationOf(name) !== undefined;
}

/** Defines the function for `size` lanes, and the functions that it calls. Returns its name. */
export function floatFunction(w: Writer, name: string, size: number): string {
  const vector = (scalar: string, letter: string) => (size > 1 ? `vec${size}${letter}` : scalar);
  const spellings: Record<string, string> = {
    T: vector('f32', 'f'),
    U: vector('u32', 'u'),
    I: vector('i32', 'i'),
    B: vector('bool', '<bool>'),
    LANES: size > 1 ? ['a.x', 'a.y', 'a.z', 'a.w'].slice(0, size).join(' + ') : 'a',
  };
  return w.module.helper(`${name}_${spellings.T}`, w.at, (own) =>
    (declarationOf(name) as Declaration).text
      .replace(/\b(?:[TUIB]|LANES)\b/g, (word) => spellings[word] as string)
      .replace(/\bmsl_(\w+)/g, (_, other: string) =>
        other === name ? own : floatFunction(w, other, size),
      ),
  );
}
