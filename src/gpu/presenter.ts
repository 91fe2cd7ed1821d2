/** Paints textures on canvases, in Display P3 and extended range where the screen has them. */

import { SRGB_CURVE } from '../plan/color';
import type { Look } from '../plan/display/look';
import { shadingOf, type Meaning, type Shading } from '../plan/display/shading';
import { stretchStep } from '../plan/display/steps';
import cover from '../plan/wgsl/cover.wgsl';
import { link } from '../shader/link';
import { declareShading, presentationOf, UNIFORM_BYTES } from './present-layout';
import present from './present.wgsl';
import type { Rectangle } from './readback';
import { screenGamut, visiblePart } from './screen';

/** The largest encoded value that an extended-range canvas is given: some 300 times white. */
const EXTENDED_PEAK = 12;

function configurationFor(device: GPUDevice) {
  const colorSpace = screenGamut();
  const isExtended = matchMedia('(dynamic-range: high)').matches;
  // Eight bits of P3 would round an sRGB image's colours.
  const isDeep = isExtended || colorSpace !== 'srgb';
  return {
    device,
    colorSpace,
    format: isDeep ? 'rgba16float' : navigator.gpu.getPreferredCanvasFormat(),
    toneMapping: { mode: isExtended ? 'extended' : 'standard' },
    alphaMode: 'premultiplied',
  } as const satisfies GPUCanvasConfiguration;
}

type Configuration = ReturnType<typeof configurationFor>;

function buildPipeline({ device, format, toneMapping }: Configuration, declarations: string) {
  const peak = `const PEAK = ${toneMapping.mode === 'extended' ? EXTENDED_PEAK : 1}.0;`;
  const { code } = link([cover, present, declarations, peak], ['mantis_cover', 'present']);
  const module = device.createShaderModule({ label: 'present', code });
  return device.createRenderPipeline({
    label: 'present',
    layout: 'auto',
    vertex: { module, entryPoint: 'mantis_cover' },
    fragment: { module, entryPoint: 'present', targets: [{ format }] },
  });
}

export class Presenter {
  private static readonly opened = new WeakMap<GPUDevice, Presenter>();
  private readonly configuration: Configuration;
  private readonly uniforms: GPUBuffer;
  private readonly pipelines = new Map<string, GPURenderPipeline>();
  private readonly configured = new WeakSet<GPUCanvasContext>();

  /** All views of a device share one. */
  static of(device: GPUDevice): Presenter {
    const presenter = this.opened.get(device) ?? new Presenter(device);
    this.opened.set(device, presenter);
    return presenter;
  }

  private constructor(device: GPUDevice) {
    this.configuration = configurationFor(device);
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.uniforms = device.createBuffer({ label: 'presentation', size: UNIFORM_BYTES, usage });
    // Those of plain colour now, so that they compile while the pixels travel.
    for (const curve of [null, SRGB_CURVE]) this.pipelineFor({ curve, steps: [stretchStep(0, 1)] });
  }

  /** Fills `box`, in the canvas's own pixels, with the texture, and clears the rest. */
  paint(
    canvas: HTMLCanvasElement,
    texture: GPUTexture,
    meaning: Meaning,
    box: Rectangle,
    look: Look,
  ): void {
    const { device, colorSpace } = this.configuration;
    const context = canvas.getContext('webgpu');
    if (!context) throw new Error('This browser gave no WebGPU canvas.');
    if (!this.configured.has(context)) context.configure(this.configuration);
    this.configured.add(context);
    const shading = shadingOf(meaning, look, colorSpace);
    device.queue.writeBuffer(this.uniforms, 0, presentationOf(shading, texture, box));

    const encoder = device.createCommandEncoder({ label: 'present' });
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      label: 'present',
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    const { x, y, width, height } = visiblePart(box, canvas);
    pass.setScissorRect(x, y, width, height);
    const pipeline = this.pipelineFor(shading);
    pass.setPipeline(pipeline);
    const entries = [
      { binding: 0, resource: { buffer: this.uniforms } },
      { binding: 1, resource: texture.createView() },
    ];
    const layout = pipeline.getBindGroupLayout(0);
    pass.setBindGroup(0, device.createBindGroup({ label: 'present', layout, entries }));
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  private pipelineFor(shading: Pick<Shading, 'curve' | 'steps'>): GPURenderPipeline {
    const declarations = declareShading(shading);
    const pipeline =
      this.pipelines.get(declarations) ?? buildPipeline(this.configuration, declarations);
    this.pipelines.set(declarations, pipeline);
    return pipeline;
  }
}
