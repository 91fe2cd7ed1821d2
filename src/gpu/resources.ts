/** The textures and buffers of a Plan, kept by id from one run to the next. */

import type { BufferSpec, Plan, TextureSpec } from '../plan/plan';

export class Resources {
  /** The textures whose uploads or filling passes have run. */
  readonly filled = new Set<string>();
  private readonly held = new Map<string, GPUTexture | GPUBuffer>();
  private readonly sampler: GPUSampler;

  constructor(private readonly device: GPUDevice) {
    this.sampler = device.createSampler({ label: 'nearest' });
  }

  /** Frees what the plan does not name, makes what it lacks, and writes its bytes. */
  prepare(plan: Plan, pixels: ReadonlyMap<string, Uint8Array>): void {
    this.keepOnly(new Set([...plan.textures, ...plan.buffers].map(({ id }) => id)));
    for (const spec of plan.textures) {
      if (!this.held.has(spec.id)) this.held.set(spec.id, this.createTexture(spec));
      const bytes = spec.upload && pixels.get(spec.upload);
      if (bytes && !this.filled.has(spec.id)) this.upload(spec, bytes);
    }
    plan.buffers.forEach((spec) => this.prepareBuffer(spec));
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

  keepOnly(ids: ReadonlySet<string>): void {
    for (const [id, resource] of this.held) {
      if (ids.has(id)) continue;
      resource.destroy();
      this.held.delete(id);
      this.filled.delete(id);
    }
  }

  private createTexture({ id, width, height, format, usage, sampleCount }: TextureSpec) {
    const size = [width, height];
    return this.device.createTexture({ label: id, size, format, usage, sampleCount });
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
