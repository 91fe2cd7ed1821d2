/** Collects the parts of a Plan, and checks them against the device's limits. */

import { inBands, PIXELS_PER_SUBMIT } from './bands';
import {
  BufferUsage,
  LimitProblem,
  Stage,
  TEXEL_BYTES,
  TextureUsage,
  type Binding,
  type BufferSpec,
  type AdapterLimits,
  type Pass,
  type Plan,
  type RenderPass,
  type TextureFormat,
  type TextureSpec,
} from './plan';

export interface Size {
  width: number;
  height: number;
}

/** The number of texels in a row of an uploaded image: a power of two that every adapter allows. */
export const SAMPLES_WIDTH = 8192;

const MAX_TEXTURE_BYTES = 2 ** 31 - 1;
const DRAWN = TextureUsage.target | TextureUsage.sampled | TextureUsage.copySrc;
const ALL_STAGES = Stage.vertex | Stage.fragment | Stage.compute;

/** The bits of each number as a float32. */
export function floatWords(values: readonly number[]): number[] {
  return Array.from(new Uint32Array(Float32Array.from(values).buffer));
}

export function bindBuffer(
  binding: number,
  { id }: BufferSpec,
  type: 'uniform' | 'storage' | 'read-only-storage' = 'uniform',
  visibility: number = type === 'storage' ? Stage.compute : ALL_STAGES,
): Binding {
  return { id, layout: { binding, visibility, buffer: { type } } };
}

export function bindTexture(binding: number, { id, format }: TextureSpec): Binding {
  const sampleType = format.endsWith('uint') ? 'uint' : 'unfilterable-float';
  return { id, layout: { binding, visibility: ALL_STAGES, texture: { sampleType } } };
}

export function bindSampler(binding: number): Binding {
  const sampler = { type: 'non-filtering' } as const;
  return { id: null, layout: { binding, visibility: ALL_STAGES, sampler } };
}

export class PlanBuilder {
  private readonly modules: Record<string, string> = {};
  private readonly textures = new Map<string, TextureSpec>();
  private readonly buffers = new Map<string, BufferSpec>();
  private readonly passes: Pass[] = [];

  constructor(readonly limits: AdapterLimits) {}

  /** Throws unless an rgba32float texture of this size can exist; `subject` starts the message. */
  requireFit(subject: string, { width, height }: Size): void {
    const side = this.limits.maxTextureDimension2D;
    const pixels = Math.min(
      Math.floor(MAX_TEXTURE_BYTES / TEXEL_BYTES.rgba32float),
      side * SAMPLES_WIDTH,
    );
    if (Math.max(width, height) <= side && width * height <= pixels) return;
    throw new LimitProblem(
      `${subject} is ${width} x ${height}, and this adapter draws at most ${side} pixels a side ` +
        `and ${Math.floor(pixels / 1e6)} megapixels. Crop or reduce it. ` +
        'The pixel metrics of compare() work at any size.',
    );
  }

  module(name: string, code: string): string {
    this.modules[name] = code;
    return name;
  }

  /** Adds a texture. By default it can be drawn to, sampled and read back. */
  texture(
    name: string,
    { width, height }: Size,
    format: TextureFormat,
    options: Partial<Pick<TextureSpec, 'usage' | 'sampleCount' | 'upload' | 'images'>> = {},
  ): TextureSpec {
    const { usage = DRAWN, sampleCount = 1, images = [], upload } = options;
    const id = `${name} ${width}x${height} ${format} ${usage} ${sampleCount}`;
    const bytesPerRow = width * TEXEL_BYTES[format];
    const spec = { id, width, height, format, bytesPerRow, usage, sampleCount, images, upload };
    this.textures.set(id, spec);
    return spec;
  }

  buffer(name: string, size: number, usage: number, words?: readonly number[]): BufferSpec {
    const spec = {
      id: `${name} ${size} ${usage}`,
      size,
      usage: usage | BufferUsage.copyDst,
      words,
    };
    this.buffers.set(spec.id, spec);
    return spec;
  }

  uniform(name: string, words: readonly number[]): BufferSpec {
    const padded = [...words];
    while (padded.length === 0 || padded.length % 4 !== 0) padded.push(0);
    return this.buffer(name, 4 * padded.length, BufferUsage.uniform, padded);
  }

  /**
   * Adds a pass. If several parts ask for the same pass to fill a texture, it is added only once.
   */
  add(pass: Pass): void {
    const isTwin = ({ label, fills }: Pass) => label === pass.label && fills === pass.fills;
    if (!pass.fills || !this.passes.some(isTwin)) this.passes.push(pass);
  }

  /** Adds a draw to targets of this size, in as many submits as its cost requires. */
  draw(pass: RenderPass, size: Size, pixelsPerSubmit: number = PIXELS_PER_SUBMIT.light): void {
    inBands(pass, size, pixelsPerSubmit).forEach((band) => this.add(band));
  }

  /**
   * Adds a pass that runs `entryPoint` once per pixel. Its module must link `mantis_cover`. Give
   * `clear` only if the pass may discard pixels, since a software adapter takes as long to clear as
   * to draw.
   */
  cover(
    pass: Pick<Pass, 'label' | 'module' | 'bindings' | 'fills'>,
    entryPoint: string,
    targets: readonly [TextureSpec, ...TextureSpec[]],
    clear: RenderPass['clear'] = null,
    pixelsPerSubmit?: number,
  ): void {
    const whole: RenderPass = {
      ...pass,
      kind: 'render',
      pipeline: {
        vertex: { entryPoint: 'mantis_cover' },
        fragment: { entryPoint, targets: targets.map(({ format }) => ({ format })) },
      },
      targets: targets.map(({ id }) => ({ texture: id })),
      clear,
      vertices: 3,
    };
    this.draw(whole, targets[0], pixelsPerSubmit);
  }

  finish(ends: Pick<Plan, 'sides' | 'output' | 'receipt'>): Plan {
    const { modules, passes } = this;
    const textures = [...this.textures.values()];
    return { modules, textures, buffers: [...this.buffers.values()], passes, ...ends };
  }
}
