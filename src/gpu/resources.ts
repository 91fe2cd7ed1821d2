/** The textures and buffers of a Plan, kept by id from one run to the next. */

import type { BufferSpec, Plan, TextureSpec } from '../plan/plan';

/**
 * The images whose decoded textures should be kept for a later run, and the memory they may use.
 */
export interface Spare {
  /** The images' ids, with the most important first. */
  images: readonly string[];
  bytes: number;
}

export class Resources {
  /** The textures whose uploads or filling passes have run. */
  readonly filled = new Set<string>();
  private readonly held = new Map<string, GPUTexture | GPUBuffer>();
  private readonly specs = new WeakMap<GPUTexture | GPUBuffer, TextureSpec>();
  private readonly sampler: GPUSampler;

  constructor(private readonly device: GPUDevice) {
    this.sampler = device.createSampler({ label: 'nearest' });
  }

  /** Frees what the plan does not name and `spare` has no room for, and creates what is missing. */
  prepare(plan: Plan, pixels: ReadonlyMap<string, Uint8Array>, spare?: Spare): void {
    const named = new Set([...plan.textures, ...plan.buffers].map(({ id }) => id));
    const spared = spare ? this.spared(plan, named, spare) : [];
    this.keepOnly((id) => named.has(id) || spared.includes(id));
    this.add(plan, pixels);
  }

  /** Creates the plan's missing resources, and frees nothing. */
  add(plan: Pick<Plan, 'textures' | 'buffers'>, pixels: ReadonlyMap<string, Uint8Array>): void {
    for (const spec of plan.textures) {
      const bytes = spec.upload && pixels.get(spec.upload);
      // No bytes are fetched for an image that is already decoded.
      if (spec.upload && !bytes) continue;
      if (!this.held.has(spec.id)) this.held.set(spec.id, this.createTexture(spec));
      if (bytes && !this.filled.has(spec.id)) this.upload(spec, bytes);
    }
    plan.buffers.forEach((spec) => this.prepareBuffer(spec));
  }

  /**
   * Whether the plan's resources all exist. Uploads do not count, since a decoded image needs none.
   */
  hasAllOf({ textures, buffers }: Plan): boolean {
    const needed = [...textures.filter(({ upload }) => !upload), ...buffers];
    return needed.every(({ id }) => this.held.has(id));
  }

  texture(id: string): GPUTexture {
    const found = this.held.get(id);
    if (found instanceof GPUTexture) return found;
    throw new Error(`The plan has no texture "${id}".`);
  }

  buffer(id: string): GPUBuffer {
    const found = this.held.get(id);
    if (found instanceof GPUBuffer) return found;
    throw new Error(`The plan has no buffer "${id}".`);
  }

  binding(id: string | null): GPUBindingResource {
    if (id === null) return this.sampler;
    const found = this.held.get(id);
    return found instanceof GPUBuffer ? { buffer: found } : this.texture(id).createView();
  }

  keepOnly(isWanted: (id: string) => boolean): void {
    for (const [id, resource] of this.held) {
      if (isWanted(id)) continue;
      resource.destroy();
      this.held.delete(id);
      this.filled.delete(id);
    }
  }

  /** Hands over a texture, and holds `other` in its place, or else a new one like it. */
  exchange(id: string, other: GPUTexture | null): GPUTexture {
    const texture = this.texture(id);
    const { width, height, format, usage } = texture;
    other ??= this.device.createTexture({ label: id, size: [width, height], format, usage });
    this.held.set(id, other);
    return texture;
  }

  /** Forgets a texture without freeing it. */
  giveUp({ label }: GPUTexture): void {
    this.held.delete(label);
    this.filled.delete(label);
  }

  /**
   * The ids of the unused textures that fit in `spare.bytes`. Each must be made from a spare image,
   * either alone or together with the plan's own images.
   */
  private spared(plan: Plan, named: ReadonlySet<string>, spare: Spare): string[] {
    const known = new Set([...spare.images, ...plan.textures.flatMap(({ images }) => images)]);
    const idle = [...this.held.values()]
      .flatMap((resource) => this.specs.get(resource) ?? [])
      .filter(({ id, upload }) => !upload && !named.has(id) && this.filled.has(id))
      .filter(({ images }) => images.every((image) => known.has(image)));
    const wanted = spare.images.flatMap((id) => idle.filter(({ images }) => images.includes(id)));
    let left = spare.bytes;
    return [...new Set(wanted)]
      .filter(({ bytesPerRow, height }) => (left -= bytesPerRow * height) >= 0)
      .map(({ id }) => id);
  }

  private createTexture(spec: TextureSpec) {
    const { id, width, height, format, usage, sampleCount } = spec;
    const size = [width, height];
    const texture = this.device.createTexture({ label: id, size, format, usage, sampleCount });
    this.specs.set(texture, spec);
    return texture;
  }

  private upload({ id, width, height, bytesPerRow }: TextureSpec, bytes: Uint8Array): void {
    const write = (data: Uint8Array, y: number, rows: number) =>
      this.device.queue.writeTexture(
        { texture: this.texture(id), origin: [0, y] },
        data as Uint8Array<ArrayBuffer>,
        { bytesPerRow },
        [width, rows],
      );
    const lastRow = new Uint8Array(bytesPerRow);
    lastRow.set(bytes.subarray((height - 1) * bytesPerRow));
    if (height > 1) write(bytes, 0, height - 1);
    write(lastRow, height - 1, 1);
    this.filled.add(id);
  }

  private prepareBuffer({ id, size, usage, words }: BufferSpec): void {
    if (!this.held.has(id)) this.held.set(id, this.device.createBuffer({ label: id, size, usage }));
    if (words) this.device.queue.writeBuffer(this.buffer(id), 0, Uint32Array.from(words));
  }
}
