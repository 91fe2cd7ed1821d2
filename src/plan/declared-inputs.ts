/** Plans the images that a shader declares with `// @input`. */

import { inputBinding, type DeclaredInput } from '../shader/inputs';
import { ShaderProblem } from '../shader/problem';
import { bindTexture, type PlanBuilder } from './builder';
import { planStored } from './sides';
import type { ImageDescription, InputImages } from './job';
import type { Binding } from './plan';

const MOST_LISTED = 40;

function layersOf(a: ImageDescription | null): string {
  if (!a) return 'there is no image A';
  if (a.layers.length === 0) return 'A has no layers';
  const more = a.layers.length > MOST_LISTED ? ` and ${a.layers.length - MOST_LISTED} more` : '';
  return `A's layers are ${a.layers.slice(0, MOST_LISTED).join(', ')}${more}`;
}

export function foundImages(inputs: InputImages): ImageDescription[] {
  return Object.values(inputs).filter((input) => 'id' in input);
}

/** The image for an input. Throws a `ShaderProblem` at the input's line if there is none. */
export function imageFor(
  { name, position }: DeclaredInput,
  inputs: InputImages,
  a: ImageDescription | null,
): ImageDescription {
  const found = Object.hasOwn(inputs, name) ? inputs[name] : undefined;
  if (found && 'id' in found) return found;
  const unread = a?.layers.includes(name) ? 'That layer is not in this copy of A.' : '';
  const reason = found?.reason || unread;
  const cause = reason
    ? `The input "${name}" cannot be read, and ${layersOf(a)}. ${reason}`
    : `The input "${name}" is missing: ${layersOf(a)}.`;
  const remedy = `Name a layer of A, or give the image with inputs={"${name}": image}.`;
  throw new ShaderProblem(`${cause} ${remedy}`, position);
}

export function planDeclaredInputs(
  builder: PlanBuilder,
  declared: readonly DeclaredInput[],
  inputs: InputImages,
  a: ImageDescription | null,
): Binding[] {
  return declared.map((input, index) => {
    const texture = planStored(builder, `"${input.name}"`, imageFor(input, inputs, a));
    return bindTexture(inputBinding(index), texture);
  });
}
