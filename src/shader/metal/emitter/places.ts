import {
  everyNumber,
  type Expr,
  fixedValue,
  type ExprOf,
  type Value,
  type Variable,
} from '../program';
import { unsupported } from '../refusal';
import { partTypes, type Struct } from '../types';
import { ATOM, atom, type Code, within } from './code';
import { emitValue } from './expressions';
import { emitLaneStore, runTimeLane } from './lanes';
import { literal } from './literals';
import { isTable } from './tables';
import type { Place, Writer } from './writer';

function rootOf(code: Code): Place {
  return {
    root: within(code, ATOM),
    path: '',
    space: 'value',
    isFixed: true,
    isConstant: code.isConstant,
  };
}

export function tablePlace(w: Writer, { name, type, at }: Variable, value: Value): Place {
  return { ...rootOf(literal(w.module, type, value, at, name)), space: 'module', isFrozen: true };
}

function variablePlace(w: Writer, variable: Variable): Place {
  const { storage, type, at } = variable;
  const known = w.places.get(variable);
  if (known) return known;
  const value = fixedValue(variable);
  if (value !== undefined && isTable(type, value)) return tablePlace(w, variable, value);
  const isLocal = storage === 'local' || storage === 'parameter' || storage === 'reference';
  if (isLocal && value === undefined)
    unsupported(`using '${variable.name}' outside its function is`, 'pass it as an argument', at);
  if (
    value !== undefined &&
    (isLocal || (type.kind !== 'array' && !everyNumber(value, Number.isFinite)))
  ) {
    return rootOf(literal(w.module, type, value, at));
  }
  return {
    root: w.module.global(variable),
    path: '',
    space: 'module',
    isFixed: true,
    isConstant: value !== undefined,
    isFrozen: !variable.written,
  };
}

function extend(base: Place, step: string, isFixed = true): Place {
  return { ...base, path: base.path + step, isFixed: base.isFixed && isFixed, target: undefined };
}

function elementPlace(w: Writer, { base, index, at }: ExprOf<'index'>): Place {
  const outer = emitPlace(w, base);
  if (outer.target && !outer.target.isArray) {
    if (index.value === 0) return extend(outer, '');
    unsupported(
      'indexing a pointer to one value is pointer arithmetic, which is',
      'pass the array and an index',
      at,
    );
  }
  const fixed = index.value as number | undefined;
  const declared = /, (\d+)>$/.exec(outer.target?.type ?? '')?.[1];
  const length = Number(
    declared ?? ('length' in base.type ? base.type.length : partTypes(base.type).length),
  );
  if (fixed !== undefined && fixed >= 0 && fixed < length) return extend(outer, `[${fixed}]`);
  const code = w.atRunTime(emitValue(w, index), index.type);
  return { ...extend(outer, `[${code.text}]`, false), isConstant: false };
}

/** The place of an expression's value. A value that is not part of a variable is its own root. */
export function emitPlace(w: Writer, expr: Expr): Place {
  switch (expr.kind) {
    case 'variable':
      return variablePlace(w, expr.variable);
    case 'member':
      return extend(
        emitPlace(w, expr.base),
        `.${w.module.field(expr.base.type as Struct, expr.field)}`,
      );
    case 'swizzle': {
      const letters = expr.lanes.map((lane) => 'xyzw'[lane]).join('');
      return extend(emitPlace(w, expr.base), `.${letters}`, letters.length === 1);
    }
    case 'index':
      return elementPlace(w, expr);
    case 'address': {
      const { isArray, isNull } = expr;
      const target = { type: w.module.type(expr.place.type), isArray, isNull };
      return { ...emitPlace(w, expr.place), target };
    }
    default:
      return rootOf(emitValue(w, expr));
  }
}

export function placeCode({ root, path, isConstant }: Place): Code {
  return { text: root + path, level: ATOM, isConstant };
}

export function isMultiple(target: Expr): target is ExprOf<'swizzle'> {
  return target.kind === 'swizzle' && target.lanes.length > 1;
}

/** WGSL assigns to one component at a time. */
export function emitStore(w: Writer, target: Expr, source: Code): void {
  const step = runTimeLane(target);
  if (step) return emitLaneStore(w, target, step, source);
  if (!isMultiple(target))
    return w.line(`${placeCode(emitPlace(w, target)).text} = ${source.text};`);
  const held =
    source.isStable && source.level === ATOM && !source.isConstant
      ? source
      : w.declare('let', 'tmp', source);
  const base = atom(placeCode(emitPlace(w, target.base)).text);
  target.lanes.forEach((lane, i) =>
    w.line(`${base.text}.${'xyzw'[lane]} = ${held.text}.${'xyzw'[i]};`),
  );
}
