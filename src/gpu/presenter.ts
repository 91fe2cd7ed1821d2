/** Paints textures on canvases, in Display P3 and extended range where the screen has them. */

import cover from '../plan/wgsl/cover.wgsl';
import { link } from '../shader/link';
import present from './present.wgsl';
import type { Rectangle } from './readback';
import {
  ALPHA_USES,
  INFINITY_MARK,
  NAN_MARK,
  screenGamut,
  shadingOf,
  visiblePart,
  type Look,
  type Meaning,
} from './shading';

const UNIFORM_BYTES = 128;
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

function buildPipeline({ device, format, toneMapping }: Configuration) {
  const declarations = [
    ...ALPHA_USES.map((use, index) => `const ${use.toUpperCase()} = ${index}.0;`),
    `const NAN_MARK = vec3f(${NAN_MARK.join()});`,
    `const INFINITY_MARK = vec3f(${INFINITY_MARK.join()});`,
    `const PEAK = ${toneMapping.mode === 'extended' ? EXTENDED_PEAK : 1}.0;`,
  ];
  const { code } = link([cover, present, declarations.join('\n')], ['mantis_cover', 'present']);
  const module = device.createShaderModule({ label: 'present', code });
  return device.createRenderPipelineAsync({
    label: 'present',
    layout: 'auto',
    vertex: { module, entryPoint: 'mantis_cover' },
    fragment: { module, entryPoint: 'present', targets: [{ format }] },
  });
}

export class Presenter {
  private static readonly opened = new WeakMap<GPUDevice, Promise<Presenter>>();
  private readonly uniforms: GPUBuffer;
  private readonly configured = new WeakSet<GPUCanvasContext>();

  /** All views of a device share one. */
  static of(device: GPUDevice): Promise<Presenter> {
    let presenter = this.opened.get(device);
    if (!presenter) {
      const configuration = configurationFor(device);
      presenter = buildPipeline(configuration).then((built) => new Presenter(configuration, built));
      this.opened.set(device, presenter);
    }
    return presenter;
  }

  private constructor(
    private readonly configuration: Configuration,
    private readonly pipeline: GPURenderPipeline,
  ) {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const descriptor = { label: 'presentation', size: UNIFORM_BYTES, usage };
    this.uniforms = configuration.device.createBuffer(descriptor);
  }

  /** Fills `box`, in the canvas's own pixels, with the texture, and clears the rest. */
  paint(
    canvas: HTMLCanvasElement,
    texture: GPUTexture,
    meaning: Meaning,
    box: Rectangle,
    look: Look,
  ): void {
    const { device } = this.configuration;
    const context = canvas.getContext('webgpu');
    if (!context) throw new Error('This browser gave no WebGPU canvas.');
    if (!this.configured.has(context)) context.configure(this.configuration);
    this.configured.add(context);
    device.queue.writeBuffer(this.uniforms, 0, this.describe(texture, meaning, box, look));

    const encoder = device.createCommandEncoder({ label: 'present' });
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      label: 'present',
      colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
    });
    const { x, y, width, height } = visiblePart(box, canvas);
    pass.setScissorRect(x, y, width, height);
    pass.setPipeline(this.pipeline);
    const entries = [
      { binding: 0, resource: { buffer: this.uniforms } },
      { binding: 1, resource: texture.createView() },
    ];
    const layout = this.pipeline.getBindGroupLayout(0);
    pass.setBindGroup(0, device.createBindGroup({ label: 'present', layout, entries }));
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  /** The bytes of present.wgsl's `Presentation`. */
  private describe(texture: GPUTexture, meaning: Meaning, box: Rectangle, look: Look) {
    const { matrix, watched, gain, alpha, isFiltered } = shadingOf(
      meaning,
      look,
      this.configuration.colorSpace,
    );
    const [stepX, stepY] = [texture.width / box.width, texture.height / box.height];
    const { curve } = meaning.space;
    return Float32Array.from([
      ...[0, 3, 6].flatMap((row) => [...matrix.slice(row, row + 3), 0]),
      ...watched.map(Number),
      ...[-box.x * stepX, -box.y * stepY, stepX, stepY],
      ...(curve ? [...curve, 0] : Array<number>(8).fill(1)),
      ...[gain, ALPHA_USES.indexOf(alpha), Number(isFiltered)],
    ]);
  }
}
