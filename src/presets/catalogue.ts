/**
 * The presets, derived from the files `<family>/<name>.wgsl`. A file's first line is its title,
 * the comment below that is its description, and `// @scale 5` gives it a scale of its own.
 */

import { parseParams, type Param } from '../shader/params';
import { FILES } from './files.generated';

export const DEFAULT_PRESET = 'rgb-diff';
export const DEFAULT_SCALE = 1;
const MAIN_FAMILY = 'comparison';

export interface Preset {
  name: string;
  title: string;
  description: string;
  family: string;
  source: string;
  params: readonly Param[];
  scale: number | null;
}

function readPreset({ family, name, source }: (typeof FILES)[number]): Preset {
  const opening = /^(?:\/\/(?! @).*\n)*/.exec(source)?.[0] ?? '';
  const [title = name, ...description] = opening.split('\n').map((line) => line.slice(2).trim());
  const scale = /^\/\/ @scale (\S+)/m.exec(source)?.[1];
  return {
    name,
    title,
    description: description.join(' ').trim(),
    family,
    source,
    params: parseParams(source),
    scale: scale ? Number(scale) : null,
  };
}

const rank = ({ name, family }: Preset) =>
  name === DEFAULT_PRESET ? 0 : family === MAIN_FAMILY ? 1 : 2;

/** In the order of a menu: the default, the other comparisons, then family by family. */
export const PRESETS: readonly Preset[] = FILES.map(readPreset).sort((p, q) => rank(p) - rank(q));

export function presetNamed(name: string | null): Preset | undefined {
  return PRESETS.find((preset) => preset.name === name);
}
