/** Paints textures on canvases, in Display P3 and extended range where the screen has them. */

import { workingSpace } from '../plan/color';
import type { Look } from '../plan/display/look';
import { meaningOfOutput, shadingOf, type Meaning, type Shading } from '../plan/display/shading';
import type { Size } from '../plan/builder';
import cover from '../plan/wgsl/cover.wgsl';
import { link } from '../shader/link';
import { declareShading, presentationOf, UNIFORM_BYTES } from './present-layout';
import present from './present.wgsl';
import type { Rectangle } from './readback';
import { screenGamut, visiblePart } from './screen';

/** The largest encoded value for an extended-range canvas. It is about 300 times white. */
const EXTENDED_PEAK = 12;

function configurationFor(device: GPUDevice) {
  const colorSpace = screenGamut();
  const isExtended = matchMedia('(dynamic-range: high)').matches;
  // An 8-bit P3 canvas would add rounding errors to an sRGB image's colours.
  const isDeep = isExtended || colorSpace !== 'srgb';
  return {
    device,
    colorSpace,
    format: isDeep ? 'rgba16float' : navigator.gpu.getPreferredCanvasFormat(),
    toneMapping: { mode: isExtended ? 'extended' : 'standard' },
    alphaMode: 'premultiplied',
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST,
  } as const satisfies GPUCanvasConfiguration;
}

type Configuration = ReturnType<typeof configurationFor>;

function buildPipeline({ device, format, toneMapping }: Configuration, declarations: string) {
  const peak = `const PEAK = ${toneMapping.mode === 'extended' ? EXTENDED_PEAK : 1}.0;`;
  const { code } = link([cover, present, declarations, peak], ['mantis_cover', 'present']);
  const module = device.createShaderModule({ label: 'present', code });
  // An automatic layout would require a filterable texture, and not every adapter filters float32.
  const visibility = GPUShaderStage.FRAGMENT;
  const group = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility, buffer: {} },
      { binding: 1, visibility, texture: { sampleType: 'unfilterable-float' } },
      { binding: 2, visibility, sampler: { type: 'non-filtering' } },
    ],
  });
  return device.createRenderPipeline({
    label: 'present',
    layout: device.createPipelineLayout({ bindGroupLayouts: [group] }),
    vertex: { module, entryPoint: 'mantis_cover' },
    fragment: { module, entryPoint: 'present', targets: [{ format }] },
  });
}

export class Presenter {
  private static readonly opened = new WeakMap<GPUDevice, Presenter>();
  private readonly configuration: Configuration;
  private readonly uniforms: GPUBuffer;
  private readonly sampler: GPUSampler;
  private readonly pipelines = new Map<string, GPURenderPipeline>();
  private readonly configured = new WeakSet<GPUCanvasContext>();

  private workDone: Promise<unknown> | null = null;

  /** The device's presenter, which all views share. */
  static of(device: GPUDevice): Presenter {
    const presenter = this.opened.get(device) ?? new Presenter(device);
    this.opened.set(device, presenter);
    return presenter;
  }

  private constructor(device: GPUDevice) {
    this.configuration = configurationFor(device);
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.uniforms = device.createBuffer({ label: 'presentation', size: UNIFORM_BYTES, usage });
    this.sampler = device.createSampler({ label: 'nearest' });
    // Build the most common pipelines now, so that they compile while the pixels are transferred.
    const look = { exposure: 0, channels: 'rgba' } as const;
    for (const linear of [true, false]) {
      for (const isPlain of [false, true]) {
        const meaning = { ...meaningOfOutput(null, workingSpace(null, linear)), isPlain };
        this.pipelineFor(shadingOf(meaning, look, this.configuration.colorSpace));
      }
    }
  }

  /** Fills `box`, in the canvas's own pixels, with the texture, and clears the rest. */
  paint(
    canvas: HTMLCanvasElement,
    texture: GPUTexture,
    meaning: Meaning,
    box: Rectangle,
    look: Look,
  ): void {
    this.draw(this.targetOf(canvas), texture, meaning, box, look);
  }

  /**
   * Like `paint` on a canvas of this size, but returns a new texture. The caller must destroy it.
   */
  paintOffScreen(
    { width, height }: Size,
    texture: GPUTexture,
    meaning: Meaning,
    box: Rectangle,
    look: Look,
  ): GPUTexture {
    const { device, format } = this.configuration;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const painting = device.createTexture({
      label: 'painting',
      size: [width, height],
      format,
      usage,
    });
    this.draw(painting, texture, meaning, box, look);
    return painting;
  }

  /** Copies a texture from `paintOffScreen` to the canvas. */
  show(canvas: HTMLCanvasElement, painting: GPUTexture): void {
    const { device } = this.configuration;
    const encoder = device.createCommandEncoder({ label: 'show' });
    const size = [painting.width, painting.height];
    encoder.copyTextureToTexture({ texture: painting }, { texture: this.targetOf(canvas) }, size);
    this.submit(encoder);
  }

  /**
   * Resolves when the GPU has finished everything that was painted. It does not wait for other work
   * that was submitted since the last painting.
   */
  finished(): Promise<unknown> {
    // A failure here comes from a lost device, which `device.lost` reports.
    return (this.workDone ??= this.configuration.device.queue
      .onSubmittedWorkDone()
      .catch(() => null));
  }

  private submit(encoder: GPUCommandEncoder): void {
    this.configuration.device.queue.submit([encoder.finish()]);
    this.workDone = null;
  }

  private targetOf(canvas: HTMLCanvasElement): GPUTexture {
    const context = canvas.getContext('webgpu');
    if (!context) throw new Error('The browser could not create a WebGPU canvas. Reload the page.');
    if (!this.configured.has(context)) context.configure(this.configuration);
    this.configured.add(context);
    return context.getCurrentTexture();
  }

  private draw(
    target: GPUTexture,
    texture: GPUTexture,
    meaning: Meaning,
    box: Rectangle,
    look: Look,
  ): void {
    const { device, colorSpace } = this.configuration;
    const shading = shadingOf(meaning, look, colorSpace);
    device.queue.writeBuffer(this.uniforms, 0, presentationOf(shading, texture, box));

    const encoder = device.createCommandEncoder({ label: 'present' });
    const view = target.createView();
    const pass = encoder.beginRenderPass({
      label: 'present',
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    const { x, y, width, height } = visiblePart(box, target);
    pass.setScissorRect(x, y, width, height);
    const pipeline = this.pipelineFor(shading);
    pass.setPipeline(pipeline);
    const entries = [
      { binding: 0, resource: { buffer: this.uniforms } },
      { binding: 1, resource: texture.createView() },
      { binding: 2, resource: this.sampler },
    ];
    const layout = pipeline.getBindGroupLayout(0);
    pass.setBindGroup(0, device.createBindGroup({ label: 'present', layout, entries }));
    pass.draw(3);
    pass.end();
    this.submit(encoder);
  }

  private pipelineFor(shading: Shading): GPURenderPipeline {
    const declarations = declareShading(shading);
    const pipeline =
      this.pipelines.get(declarations) ?? buildPipeline(this.configuration, declarations);
    this.pipelines.set(declarations, pipeline);
    return pipeline;
  }
}
