/**
 * The shaders that were running when the device was lost. A browser turns WebGPU off for a site
 * that keeps crashing the GPU. So no view runs them again unless the user asks, even after a
 * reload.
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
/** For each preset, the first device that was lost while it ran. */
const excused = new Map<string, GPUDevice>();

function remember(shaders: string[]): void {
  suspects = shaders.slice(-REMEMBERED);
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(suspects));
  } catch {
    // Where storage is off or full, the list lasts until the page is reloaded.
  }
}

/**
 * Marks a shader as a suspect. A preset is unlikely to be the cause, so it is marked only when a
 * second device is lost while it runs.
 */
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
