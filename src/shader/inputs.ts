/** A shader's extra images. `// @input albedo` declares `albedo(uv) -> vec4f`. */

import { taggedLines } from './comments';
import { splitStatements } from './declarations';
import { ShaderProblem, type Position } from './problem';
import { isKeyword, isTaken } from './taken-names';

export interface DeclaredInput {
  name: string;
  description: string;
  position: Position;
}

const MOST_INPUTS = 4;
const FIRST_BINDING = 19;
const FIELDS = /^\s+([A-Za-z]\w*)(?:\s+(.*))?$/;
const ENTRY_POINTS = /^(?:main|fragmentMesh|objectStage|meshStage)$/;

function refusalOf(name: string, earlier: readonly DeclaredInput[]): string | null {
  if (isKeyword(name) || ENTRY_POINTS.test(name) || name.startsWith('mantis_')) {
    return `An input cannot be named "${name}". Choose another name, and give the image in "inputs".`;
  }
  if (earlier.some((input) => input.name === name))
    return `"${name}" is declared twice. Remove one.`;
  return earlier.length < MOST_INPUTS
    ? null
    : `A shader has at most ${MOST_INPUTS} inputs. Remove one.`;
}

export function parseInputs(source: string): DeclaredInput[] {
  const inputs: DeclaredInput[] = [];
  for (const { fields, position } of taggedLines(source, 'input')) {
    const [, name, description = ''] = FIELDS.exec(fields.trimEnd()) ?? [];
    if (!name) {
      const message =
        'This input cannot be read. Write "// @input albedo", with a name of letters, digits ' +
        'and "_". For a layer such as "View.Albedo", the last word is enough.';
      throw new ShaderProblem(message, position);
    }
    const refusal = refusalOf(name, inputs);
    if (refusal) throw new ShaderProblem(refusal, position);
    inputs.push({ name, description, position });
  }
  return inputs;
}

export const inputBinding = (index: number) => FIRST_BINDING + index;

/** The function that reads an input, whatever the user calls it. */
export const inputReader = (index: number) => `mantis_read_input_${index}`;

/**
 * If WGSL or our own code uses the name, as with `std`, the case of its first letter is changed.
 * The length stays the same, so the columns in error messages stay correct.
 */
function wgslName(name: string): string {
  if (!isTaken(name) && !/^(?:a|b|frag)$/.test(name)) return name;
  const first = name.charAt(0);
  return (
    (first === first.toLowerCase() ? first.toUpperCase() : first.toLowerCase()) + name.slice(1)
  );
}

/** The user's WGSL, with each call of an input renamed to the name from `declareInputs`. */
export function renameInputCalls(wgsl: string, inputs: readonly DeclaredInput[]): string {
  const renamed = inputs.map(({ name }) => name).filter((name) => wgslName(name) !== name);
  if (renamed.length === 0) return wgsl;
  const characters = wgsl.split('');
  const tokens = splitStatements(wgsl).flat();
  tokens.forEach(({ text, offset }, index) => {
    const isCall = renamed.includes(text) && tokens[index + 1]?.text === '(';
    if (isCall) characters[offset] = wgslName(text).charAt(0);
  });
  return characters.join('');
}

export function declareInputs(inputs: readonly DeclaredInput[]): string {
  const declare = ({ name }: DeclaredInput, index: number) => `
@group(0) @binding(${inputBinding(index)}) var mantis_input_${index}: texture_2d<f32>;
fn ${inputReader(index)}(uv: vec2f) -> vec4f { return mantis_nearest(mantis_input_${index}, uv); }
fn ${wgslName(name)}(uv: vec2f) -> vec4f { return ${inputReader(index)}(uv); }`;
  return inputs.map(declare).join('');
}
