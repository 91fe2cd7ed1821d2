/** Submits a Plan's passes, and checks that all of them ran. */

import type { ComputePass, Pass, Plan, RenderPass } from '../plan/plan';
import { Unfinished } from './device';
import type { Pipeline } from './pipelines';
import { mapped } from './readback';
import type { Resources } from './resources';

export type Step = readonly [Pass, Pipeline];

/** One run's submits. Each ends with the Plan's receipt, which counts it on the GPU. */
export class Submits {
  private encoder: GPUCommandEncoder;
  /** The compute pass stays open, so that a driver that stops the work also stops its receipt. */
  private computing: GPUComputePassEncoder | null = null;
  private isEmpty = true;
  /** The count starts at a random number, so that an earlier run's count is not mistaken for it. */
  private count = 1 + Math.floor(Math.random() * 2 ** 31);

  constructor(
    private readonly device: GPUDevice,
    private readonly resources: Resources,
    private readonly receipt: Plan['receipt'],
    private readonly receiptPipeline: Pipeline,
  ) {
    this.encoder = device.createCommandEncoder({ label: 'plan' });
    device.queue.writeBuffer(resources.buffer(receipt.buffer), 0, Uint32Array.of(this.count));
  }

  add([pass, pipeline]: Step): void {
    if (pass.startsSubmit && !this.isEmpty) {
      this.submit();
      this.encoder = this.device.createCommandEncoder({ label: 'plan' });
    }
    this.isEmpty = false;
    if (pass.kind === 'compute') this.dispatch(pass, pipeline as GPUComputePipeline);
    else this.draw(pass, pipeline as GPURenderPipeline);
  }

  /** Submits the remaining passes now. Rejects with a `GpuFailure` unless every submit ran. */
  finish(): Promise<void> {
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
    const counted = this.device.createBuffer({ label: 'receipt', size: 4, usage });
    this.submit(counted);
    return mapped(counted)
      .then((bytes) => {
        if (new Uint32Array(bytes)[0] !== this.count) throw new Unfinished();
      })
      .finally(() => counted.destroy());
  }

  private submit(counted?: GPUBuffer): void {
    const { encoder, receipt } = this;
    this.dispatch(receipt.pass, this.receiptPipeline as GPUComputePipeline);
    this.stopComputing();
    if (counted)
      encoder.copyBufferToBuffer(this.resources.buffer(receipt.buffer), 0, counted, 0, 4);
    this.device.queue.submit([encoder.finish()]);
    this.count++;
  }

  private stopComputing(): void {
    this.computing?.end();
    this.computing = null;
  }

  private bindGroup({ label, bindings }: Pass, pipeline: Pipeline): GPUBindGroup {
    const entries = bindings.map(({ id, layout }) => ({
      binding: layout.binding,
      resource: this.resources.binding(id),
    }));
    return this.device.createBindGroup({ label, layout: pipeline.getBindGroupLayout(0), entries });
  }

  private dispatch(pass: ComputePass, pipeline: GPUComputePipeline): void {
    const { label, workgroups } = pass;
    const recorder = (this.computing ??= this.encoder.beginComputePass({ label }));
    recorder.setPipeline(pipeline);
    recorder.setBindGroup(0, this.bindGroup(pass, pipeline));
    if ('buffer' in workgroups) {
      const { buffer, offset } = workgroups;
      recorder.dispatchWorkgroupsIndirect(this.resources.buffer(buffer), offset);
    } else recorder.dispatchWorkgroups(...workgroups);
  }

  private draw(pass: RenderPass, pipeline: GPURenderPipeline): void {
    const { label, targets, clear, depth, vertices, scissor } = pass;
    const view = (id: string) => this.resources.texture(id).createView();
    const loadOp = clear ? 'clear' : 'load';
    this.stopComputing();
    const recorder = this.encoder.beginRenderPass({
      label,
      colorAttachments: targets.map(({ texture, resolveInto }) => ({
        view: view(texture),
        resolveTarget: resolveInto ? view(resolveInto) : undefined,
        clearValue: clear ? [...clear] : undefined,
        loadOp,
        storeOp: 'store' as const,
      })),
      depthStencilAttachment: depth
        ? { view: view(depth), depthClearValue: 1, depthLoadOp: loadOp, depthStoreOp: 'store' }
        : undefined,
    });
    recorder.setPipeline(pipeline);
    recorder.setBindGroup(0, this.bindGroup(pass, pipeline));
    if (scissor) recorder.setScissorRect(...scissor);
    if (typeof vertices === 'number') recorder.draw(vertices);
    else recorder.drawIndirect(this.resources.buffer(vertices.buffer), vertices.offset);
    recorder.end();
  }
}
