/**
 * The shaders that were running when the device was lost. A browser takes WebGPU from a site that
 * keeps crashing the GPU, so no view runs them again by itself, not even after a reload.
 */

import { PRESETS } from '../../presets/catalogue';

const STORAGE_KEY = 'mantis-diff:suspects';
const REMEMBERED = 4;

function recall(): string[] {
  try {
    return [...(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]') as string[])];
  } catch {
    return [];
  }
}

let suspects = recall();
/** The lost device that each preset was excused for. */
const excused = new Map<string, GPUDevice>();

function remember(shaders: string[]): void {
  suspects = shaders.slice(-REMEMBERED);
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(suspects));
  } catch {
    // Where storage is off or full, the list lasts until the page is reloaded.
  }
}

/** A preset is excused for one device: it was more likely a bystander. */
export function suspect(shader: string, lost: GPUDevice): void {
  const isPreset = PRESETS.some(({ source }) => source === shader);
  if (isPreset && (excused.get(shader) ?? lost) === lost) excused.set(shader, lost);
  else if (!isSuspect(shader)) remember([...suspects, shader]);
}

export function isSuspect(shader: string): boolean {
  return suspects.includes(shader);
}

export function clearSuspicion(shader: string): void {
  remember(suspects.filter((other) => other !== shader));
}
