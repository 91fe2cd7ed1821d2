import { fixedValue, type Program, type Routine, type Value, type Variable } from '../program';
import { limitPieces, type Site } from '../refusal';
import {
  extentOf,
  type Field,
  isFloat,
  isSigned,
  isWide,
  type Numeric,
  type Struct,
  type Type,
} from '../types';
import type { Passing } from './calls';
import { literal } from './literals';
import { memberNames, Names, PREFIX } from './names';
import type { Table } from './tables';

export const TABLES = `${PREFIX}tables`;

export interface Line {
  text: string;
  at: Site;
}

/** A function as it is written for one way of passing its references. */
export interface Variant {
  name: string;
  routine: Routine;
  passings: Passing[];
}

const OPERATOR_NAMES: Record<string, string> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'over',
  '=': 'equals',
  '<': 'less',
  '>': 'greater',
  '!': 'not',
  '[': 'index',
  '(': 'call',
};

const ATTRIBUTES = [
  ['position', '@builtin(position) '],
  ['flat', '@interpolate(flat) '],
  ['center_no_perspective', '@interpolate(linear) '],
] as const;

export function numericName({ scalar, size }: Numeric): string {
  if (isWide(scalar)) return 'vec2u';
  if (scalar === 'bool') return size > 1 ? `vec${size}<bool>` : 'bool';
  const letter = isFloat(scalar) ? 'f' : isSigned(scalar) ? 'i' : 'u';
  return size > 1 ? `vec${size}${letter}` : `${letter}32`;
}

/** Everything at module scope. A declaration is written when something first refers to it. */
export class Module {
  readonly names = new Names();
  readonly declarations: Line[] = [];
  readonly helpers = new Map<string, Line>();
  /** More variants are added while these are being written. */
  readonly variants: Variant[] = [];
  readonly globalNames = new Map<Variable, string>();
  private readonly variantNames = new Map<Routine, Map<string, string>>();
  private readonly structNames = new Map<Struct, string>();
  private readonly fieldNames = new Map<Field, string>();
  readonly tables = new Map<Value, Table>();
  private readonly tableNames = new Names();
  /** The types of the object stage's locals that were moved to workgroup memory. */
  readonly movedTypes: Type[] = [];
  private spent = 0;

  constructor(readonly program: Program) {}

  /** Limits the output's size, since default arguments and initializers are copied to each use. */
  spend(pieces: number, at: Site): void {
    this.spent += pieces;
    limitPieces(this.spent, at);
  }

  type(type: Type): string {
    if (type.kind === 'numeric') return numericName(type);
    if (type.kind === 'matrix') return `mat${type.length}x${type.element.size}f`;
    if (type.kind === 'array') return `array<${this.type(type.element)}, ${type.length}>`;
    if (type.kind === 'struct') return this.structNames.get(type) ?? this.declareStruct(type);
    // A texture is 0 for A and 1 for B, and a sampler is its bits. The other types hold no data.
    return 'u32';
  }

  field(struct: Struct, field: Field): string {
    this.type(struct);
    return this.fieldNames.get(field) ?? field.name;
  }

  private declareStruct(struct: Struct): string {
    const { fields, hostName, at } = struct;
    const { mesh } = this.program;
    const roles = [...(mesh?.structs ?? [])]
      .filter(([, other]) => other === struct)
      .map(([name]) => name);
    const isHosts =
      hostName && (roles.includes(hostName) || /^(?:Fragment|Uniforms|Params)$/.test(hostName));
    const name = isHosts ? hostName : (roles[0] ?? this.names.fresh(struct.name));
    this.structNames.set(struct, name);
    if (isHosts && name !== 'Params') return name;
    const isVertex = mesh?.type.vertex === struct;
    const has = (field: Field, attribute: string) =>
      isVertex && field.attributes.includes(attribute);
    const names = memberNames(
      fields.map((field) => (has(field, 'point_size') ? 'pointSize' : field.name)),
    );
    const members = fields.map((field, i) => {
      this.fieldNames.set(field, names[i] as string);
      const [, attribute = ''] = ATTRIBUTES.find(([metal]) => has(field, metal)) ?? [];
      return `  ${attribute}${names[i]}: ${this.type(field.type)},\n`;
    });
    if (isHosts) return name;
    this.declarations.push({
      text: `struct ${name} {\n${members.join('') || '  unused: u32,\n'}}`,
      at,
    });
    return name;
  }

  global(variable: Variable): string {
    const { type, storage, at } = variable;
    const value = fixedValue(variable);
    if (storage === 'host') return variable.name;
    let name = this.globalNames.get(variable);
    if (name) return name;
    this.globalNames.set(variable, (name = this.names.fresh(variable.name)));
    const code = value === undefined ? undefined : literal(this, type, value, at);
    const space = storage === 'threadgroup' ? 'workgroup' : 'private';
    const typed = `${name}: ${this.type(type)}`;
    const text = code?.isConstant
      ? `const ${type.kind === 'numeric' ? typed : name} = ${code.text};`
      : `var<${space}> ${typed};`;
    this.declarations.push({ text, at });
    return name;
  }

  table(wanted: string, type: Type, value: Value, at: Site): string {
    let table = this.tables.get(value);
    if (!table) {
      this.spend(extentOf(type).scalars, at);
      const name = this.tableNames.fresh(wanted === 'time' ? 'times' : wanted);
      this.tables.set(value, (table = { name, type, value }));
    }
    return `${TABLES}.${table.name}`;
  }

  /** The name of one of this compiler's own functions, which `write` defines on first use. */
  helper(key: string, at: Site, write: (name: string) => string): string {
    const name = PREFIX + key.replace(/\W+/g, '_').replace(/_$/, '');
    if (!this.helpers.has(name)) this.helpers.set(name, { text: write(name), at });
    return name;
  }

  variant(routine: Routine, passings: Passing[]): string {
    const known = this.variantNames.get(routine) ?? new Map<string, string>();
    const key = JSON.stringify(passings);
    let name = known.get(key);
    if (name) return name;
    const owner = routine.isMember ? `${routine.parameters[0]?.type.name}_` : '';
    const spelt = routine.name.replace(/[^\w]/g, (symbol) => `_${OPERATOR_NAMES[symbol] ?? ''}`);
    const isConstructor = routine.name === routine.result.name;
    name = this.program.entryPoints.includes(routine)
      ? routine.name
      : this.names.fresh(isConstructor ? `new_${spelt}` : owner + spelt);
    this.variantNames.set(routine, known.set(key, name));
    this.variants.push({ name, routine, passings });
    return name;
  }
}
