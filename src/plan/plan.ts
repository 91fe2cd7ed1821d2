/**
 * A Plan is all that an executor needs to draw, as plain data. It holds every rendering decision;
 * an executor makes the resources, runs the passes in order, and reads `output` back.
 */

import type { DType, Rgba } from './job';

/** WebGPU's flags. They are repeated here because the kernel's engine has no WebGPU globals. */
export const TextureUsage = { copySrc: 1, copyDst: 2, sampled: 4, storage: 8, target: 16 } as const;
export const BufferUsage = {
  copySrc: 4,
  copyDst: 8,
  uniform: 64,
  storage: 128,
  indirect: 256,
} as const;
export const Stage = { vertex: 1, fragment: 2, compute: 4 } as const;

export const TEXEL_BYTES = {
  r32float: 4,
  rg32float: 8,
  rgba8unorm: 4,
  rgba8uint: 4,
  rgba16uint: 8,
  rgba16float: 8,
  rgba32uint: 16,
  rgba32float: 16,
  depth32float: 4,
} as const;
export type TextureFormat = keyof typeof TEXEL_BYTES;

/**
 * An executor may keep a resource between runs, so one id always means one size, format and use. It
 * may also give an old texture a new id, so a plan must write each texel before it reads it.
 */
export interface TextureSpec {
  id: string;
  width: number;
  height: number;
  format: TextureFormat;
  bytesPerRow: number;
  usage: number;
  sampleCount: number;
  /**
   * The id of the image whose bytes fill the texture, row after row. The rest is filled with zeros.
   */
  upload?: string;
  /** The ids of the images that its contents come from. It is freed when any of them is freed. */
  images: readonly string[];
}

export interface BufferSpec {
  id: string;
  size: number;
  usage: number;
  /** 32-bit words to write at its start before each run. */
  words?: readonly number[];
}

export interface Binding {
  /** The id of a texture or a buffer. Null means the sampler, which is nearest and clamps. */
  id: string | null;
  /** A GPUBindGroupLayoutEntry of group 0. */
  layout: {
    binding: number;
    visibility: number;
    buffer?: { type: 'uniform' | 'storage' | 'read-only-storage' };
    texture?: { sampleType: 'unfilterable-float' | 'uint' };
    storageTexture?: { access: 'read-only' | 'write-only' | 'read-write'; format: TextureFormat };
    sampler?: { type: 'non-filtering' };
  };
}

/** Arguments that an earlier pass left in a buffer. */
export interface Indirect {
  buffer: string;
  offset: number;
}

interface PassBase {
  label: string;
  /** A key of `Plan.modules`. */
  module: string;
  bindings: readonly Binding[];
  /**
   * The texture that the pass fills. Its id identifies its contents, so the pass is skipped if an
   * earlier run filled it.
   */
  fills?: string;
  /** The passes before this one are submitted first, so that no submit runs for long. */
  startsSubmit?: boolean;
}

export interface ComputePass extends PassBase {
  kind: 'compute';
  pipeline: { entryPoint: string };
  workgroups: readonly [number, number, number] | Indirect;
}

export interface RenderPass extends PassBase {
  kind: 'render';
  /** A GPURenderPipelineDescriptor, without its layout and modules. */
  pipeline: {
    vertex: { entryPoint: string };
    fragment: { entryPoint: string; targets: { format: TextureFormat }[] };
    primitive?: {
      topology: 'triangle-list' | 'line-list' | 'point-list';
      cullMode: 'none' | 'back';
      frontFace: 'ccw';
    };
    depthStencil?: {
      format: 'depth32float';
      depthWriteEnabled: boolean;
      depthCompare: 'less' | 'less-equal' | 'always';
    };
    multisample?: { count: number };
  };
  targets: readonly { texture: string; resolveInto?: string }[];
  /**
   * The colour that the targets are cleared to (depth is cleared to 1). Null keeps their contents.
   */
  clear: Rgba | null;
  depth?: string;
  vertices: number | Indirect;
  /** The pass draws only inside this rectangle. */
  scissor?: readonly [x: number, y: number, width: number, height: number];
}

export type Pass = ComputePass | RenderPass;

/** An executor ends each submit with `pass`, and checks the count before it trusts the output. */
export interface Receipt {
  /** Adds 1 to the first word of `buffer`. The executor may use the second word as it likes. */
  pass: ComputePass;
  buffer: string;
}

/** What both executors say when the count is wrong. */
export const UNFINISHED =
  'The GPU did not finish its work, so there is no result. Its driver may have stopped it for ' +
  'taking too long. Try again; if this repeats, simplify the shader or use smaller images.';

/** The key of the module that holds the user's code. */
export const USER_MODULE = 'shader';

export interface Plan {
  modules: Record<string, string>;
  textures: TextureSpec[];
  buffers: BufferSpec[];
  passes: Pass[];
  receipt: Receipt;
  /** rgba32float textures of A and B in the working space. A one-off job may have none. */
  sides: { a?: string; b?: string };
  /** The result. When read back, its bytes are a height x width x channels array of `dtype`. */
  output: { texture: string; width: number; height: number; channels: number; dtype: DType };
}

/** The limits of a device that a plan must stay within. */
export interface AdapterLimits {
  maxTextureDimension2D: number;
  maxStorageBufferBindingSize: number;
}

/** Thrown for a job that the device cannot hold. */
export class LimitProblem extends Error {}
