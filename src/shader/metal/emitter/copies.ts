/**
 * Copies large values in loops. A driver unrolls a plain copy into one store for each number, which
 * is slow to compile.
 */
import { CHEAP, type Expr, originOf, type Variable } from '../program';
import type { Type } from '../types';
import { atom } from './code';
import { emitPlace, placeCode } from './places';
import { isLarge, tableWords } from './tables';
import type { Place, Writer } from './writer';

/** The workgroup memory that WebGPU guarantees. */
const WORKGROUP_WORDS = 4096;

/** The place of a large value, if it can be found without computing anything. */
function largePlace(w: Writer, expr: Expr): Place | undefined {
  if (!isLarge(expr.type) || expr.cost !== CHEAP || originOf(expr).kind !== 'variable')
    return undefined;
  const [place] = w.capture(() => emitPlace(w, expr));
  return place.isFixed && place.space !== 'value' ? place : undefined;
}

/** The place of a large value that nothing can change. Such a value does not need to be copied. */
export function frozenPlace(w: Writer, expr: Expr): Place | undefined {
  const place = largePlace(w, expr);
  return place?.isFrozen ? place : undefined;
}

/** With no `source`, it writes zeros. */
function emitCopy(w: Writer, type: Type, target: string, source?: string): void {
  const part = (inner: Type, step: string) =>
    emitCopy(w, inner, target + step, source && source + step);
  w.module.spend(1, w.at);
  if (type.kind === 'struct' && isLarge(type)) {
    for (const field of type.fields) part(field.type, `.${w.module.field(type, field)}`);
  } else if (type.kind === 'array' && isLarge(type)) {
    const i = w.names.fresh('i');
    w.block(`for (var ${i} = 0; ${i} < ${type.length}; ${i}++)`, () =>
      part(type.element, `[${i}]`),
    );
  } else w.line(`${target} = ${source ?? `${w.module.type(type)}()`};`);
}

/** Assigns a large value in loops. Returns false if it could not. */
export function emitLargeCopy(w: Writer, target: Expr, source: Expr): boolean {
  const to = largePlace(w, target);
  const from = source.value === 0 ? undefined : largePlace(w, source);
  if (!to || (!from && source.value !== 0)) return false;
  emitCopy(w, target.type, placeCode(to).text, from && placeCode(from).text);
  return true;
}

/** The object stage has one thread, so its locals can be in workgroup memory, which compiles fast. */
function moveToWorkgroup(
  { module, routine, at }: Writer,
  { name, type }: Variable,
): string | undefined {
  const { mesh, globals, entryPoints } = module.program;
  const payload = mesh?.structs.get('MeshPayload');
  if (!payload || routine?.name !== 'objectStage' || routine !== entryPoints[0]) return undefined;
  const shared = globals.filter(({ storage }) => storage === 'threadgroup');
  const types = [payload, type, ...module.movedTypes, ...shared.map((other) => other.type)];
  const words = types.map((type) => tableWords([{ name, type, value: 0 }]).length);
  if (words.reduce((a, b) => a + b) > WORKGROUP_WORDS) return undefined;
  module.movedTypes.push(type);
  const root = module.names.fresh(name);
  module.declarations.push({ text: `var<workgroup> ${root}: ${module.type(type)};`, at });
  return root;
}

/** Declares a large local that starts as a copy or as zeros. Undefined if that gains nothing. */
export function declareLarge(w: Writer, variable: Variable, initial: Expr): Place | undefined {
  const { name, type, written } = variable;
  const original = largePlace(w, initial);
  if (original?.isFrozen && !written) return original;
  if (!original && !(initial.value === 0 && isLarge(type))) return undefined;
  const moved = moveToWorkgroup(w, variable);
  if (!moved && !original) return undefined;
  const root = moved ?? w.declare('var', name, atom(`${w.module.type(type)}()`)).text;
  emitCopy(w, type, root, original && placeCode(original).text);
  return { root, path: '', space: moved ? 'module' : 'function', isFixed: true };
}
