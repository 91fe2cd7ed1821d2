/** Plans a shader over two small images, with the default settings. */

import { SRGB } from '../../src/plan/color';
import type { PictureJob } from '../../src/plan/job';
import { planJob } from '../../src/plan/planner';

const LIMITS = { maxTextureDimension2D: 8192, maxStorageBufferBindingSize: 2 ** 27 };
const image = (id: string) => ({
  id,
  width: 64,
  height: 48,
  channels: 3,
  dtype: 'uint8',
  space: SRGB,
});
const SETTINGS = {
  params: {},
  scale: 1,
  linear: true,
  clear_color: [0, 0, 0, 0],
  object_grid: [8, 8],
  mesh_grid: [5, 5],
  is_3d: false,
  antialias: false,
  wireframe: false,
  touch: [0.5, 0.5],
  time: 0,
  size: null,
};

export function plan(shader: string, changes = {}) {
  const settings = { ...SETTINGS, shader, ...changes };
  const job = { kind: 'picture', a: image('a'), b: image('b'), settings, dtype: null };
  return planJob(job as unknown as PictureJob, LIMITS);
}
