import type { Position } from '../../problem';
import { everyNumber, fixedValue, type Program, type Variable } from '../program';
import { emitFunction } from './calls';
import { emitValue } from './expressions';
import { spelledOut } from './literals';
import { type Line, Module, TABLES } from './module';
import { PREFIX } from './names';
import { TABLES_BINDING, tableWords } from './tables';
import { Writer } from './writer';

export interface Emitted {
  readonly wgsl: string;
  /**
   * Set if the shader has large constant arrays, which drivers are slow to compile. This `wgsl` has
   * the same lines, but reads those arrays from a read-only storage buffer of `words`, at `binding`
   * of group 0.
   */
  buffered?: { wgsl: string; words: number[]; binding: number };
  /** Maps a place in `wgsl` to the statement or declaration of the Metal text that it came from. */
  origin(position: Position): Position;
}

const TOPOLOGIES: Record<string, string> = {
  triangle: 'Triangles',
  line: 'Lines',
  point: 'Points',
};
const INITIALIZE = `${PREFIX}initialize`;

function declareMesh(module: Module, { type, structs }: NonNullable<Program['mesh']>): void {
  const declare = (text: string) => module.declarations.push({ text, at: type.vertex.at });
  declare(`const MaxVertexCount = ${type.vertexCount};`);
  declare(`const MaxPrimitiveCount = ${type.primitiveCount};`);
  declare(`const MeshTopology = ${TOPOLOGIES[type.topology]};`);
  for (const [role, struct] of structs) {
    const name = module.type(struct);
    if (name !== role) declare(`alias ${role} = ${name};`);
  }
}

/** Whether a global has to be given its value when the shader starts. */
function isComputed(variable: Variable): boolean {
  const { initial, storage } = variable;
  const value = fixedValue(variable);
  if (value !== undefined) return !everyNumber(value, Number.isFinite);
  return storage === 'global' && initial?.value !== 0;
}

function indent(lines: Line[]): Line[] {
  let depth = 0;
  return lines.map(({ text, at }) => {
    if (text.startsWith('}')) depth--;
    const indented = '  '.repeat(depth) + text;
    if (text.endsWith('{')) depth++;
    return { text: indented, at };
  });
}

/** Writes the functions that the entry points reach, and the initial values of the globals that those use. */
function emitFunctions(module: Module): Line[][] {
  const { entryPoints, globals } = module.program;
  for (const routine of entryPoints)
    module.variant(
      routine,
      routine.parameters.map(() => ({ mode: 'value' })),
    );
  const functions: Line[][] = [];
  const initial = new Map<Variable, Line[]>();
  const starter = new Writer(module, { line: 1, column: 1 });
  do {
    for (let variant; (variant = module.variants[functions.length]);) {
      const writer = new Writer(module, variant.routine.at, variant.routine);
      emitFunction(writer, variant);
      functions.push(writer.lines);
    }
    for (const [variable, name] of module.globalNames) {
      const { initial: value, at } = variable;
      if (initial.has(variable) || !value || !isComputed(variable)) continue;
      starter.at = at;
      initial.set(
        variable,
        starter.capture(() => starter.line(`${name} = ${emitValue(starter, value).text};`))[1],
      );
    }
  } while (functions.length < module.variants.length);
  if (!initial.size) return functions;
  entryPoints.forEach(({ at }, i) => functions[i]?.splice(1, 0, { text: `${INITIALIZE}();`, at }));
  starter.block(`fn ${INITIALIZE}()`, () =>
    starter.append(globals.flatMap((variable) => initial.get(variable) ?? [])),
  );
  return [...functions, starter.lines];
}

export function emit(program: Program): Emitted {
  const module = new Module(program);
  if (program.mesh) declareMesh(module, program.mesh);
  const functions = emitFunctions(module).map(indent);
  const tables = [...module.tables.values()];
  const members = tables.map(({ name, type }) => `  ${name}: ${module.type(type)},\n`);
  const sections = [
    module.declarations,
    ...functions,
    ...[...module.helpers.values()].map((helper) => [helper]),
  ];
  const texts: string[] = [];
  const origins: Position[] = [];
  for (const section of sections) {
    section.forEach(({ text, at }, i) => {
      const spaced = i === section.length - 1 ? `${text}\n` : text;
      texts.push(spaced);
      spaced.split('\n').forEach(() => origins.push(at));
    });
  }
  const start = { line: 1, column: 1 };
  const origin = (position: Position) => {
    const { line, column } = origins[Math.min(position.line, origins.length) - 1] ?? start;
    return { line, column };
  };
  if (!tables.length) return { wgsl: texts.join('\n'), origin };
  const code = `${texts.join('\n')}\nstruct ${PREFIX}Tables {\n${members.join('')}}\n`;
  const buffer = `@group(0) @binding(${TABLES_BINDING}) var<storage> ${TABLES}: ${PREFIX}Tables;\n`;
  return {
    // Writing the tables as text is slow, and is only needed to show the code.
    get wgsl() {
      const values = tables.map(({ type, value }) => spelledOut(module, type, value, start).text);
      return `${code}const ${TABLES} = ${PREFIX}Tables(${values.join(', ')});\n`;
    },
    buffered: { wgsl: code + buffer, words: tableWords(tables), binding: TABLES_BINDING },
    origin,
  };
}
