import { EFFECTFUL, type Expr, type Routine, type Variable } from '../program';
import { Depth, LIMITS, type Site } from '../refusal';
import type { Type } from '../types';
import { atom, call, type Code } from './code';
import type { Line, Module } from './module';
import { Names } from './names';

/** Where a variable, or a part of one, is in the WGSL. */
export interface Place {
  root: string;
  /** Members and indices after the root. */
  path: string;
  /** All code can name a `module` root. A `function` root has an address; a `value` has none. */
  space: 'module' | 'function' | 'value';
  /** The path has no index that is computed at run time. */
  isFixed: boolean;
  isConstant?: boolean;
  /** Nothing changes it while this stage runs. */
  isFrozen?: boolean;
  /** For a pointer: the WGSL type of what it points into, and whether that is an array of elements. */
  target?: { type: string; isArray: boolean; isNull?: boolean };
}

/** Collects the lines of one function. An expression may add statements that must come before it. */
export class Writer {
  lines: Line[] = [];
  readonly names: Names;
  readonly places = new Map<Variable, Place>();
  /** Conversions and temporaries make the checked tree deeper than the text. */
  readonly depth = new Depth(2 * LIMITS.nesting);

  constructor(
    readonly module: Module,
    public at: Site,
    readonly routine?: Routine,
  ) {
    this.names = new Names(module.names);
  }

  line(text: string): void {
    this.lines.push({ text, at: this.at });
  }

  append(lines: Line[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** Runs `write`, and returns the lines that it writes instead of adding them. */
  capture<Result>(write: () => Result): [Result, Line[]] {
    const outer = this.lines;
    const inner: Line[] = (this.lines = []);
    const result = write();
    this.lines = outer;
    return [result, inner];
  }

  block(header: string, write: () => void): void {
    this.line(`${header} {`);
    write();
    this.line('}');
  }

  declare(keyword: 'let' | 'var', wanted: string, code: Code): Code {
    const name = this.names.fresh(wanted);
    this.line(`${keyword} ${name} = ${code.text};`);
    return { ...atom(name), isStable: keyword === 'let' };
  }

  /** Hides a constant from WGSL's compiler, which rejects some operations that a GPU performs. */
  atRunTime(code: Code, type: Type): Code {
    if (!code.isConstant) return code;
    const text = this.module.type(type);
    const write = (name: string) => `fn ${name}(a: ${text}) -> ${text} {\n  return a;\n}`;
    return call(this.module.helper(`runtime_${text}`, this.at, write), [code]);
  }

  /** Writes operands from left to right, and saves any that a later operand could change. */
  inOrder(operands: Expr[], write: (operand: Expr, i: number) => Code): Code[] {
    const ends: number[] = [];
    const codes = operands.map((operand, i) => {
      const code = write(operand, i);
      ends.push(this.lines.length);
      return code;
    });
    const last = this.lines.length;
    if (ends[0] === last || !operands.some((operand) => operand.cost === EFFECTFUL)) return codes;
    for (let i = codes.length - 2; i >= 0; i--) {
      const [code, end] = [codes[i] as Code, ends[i] as number];
      if (end === last || code.isStable) continue;
      const [saved, lines] = this.capture(() => this.declare('let', 'tmp', code));
      this.lines.splice(end, 0, ...lines);
      codes[i] = saved;
    }
    return codes;
  }
}
