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

/** One with a curve and one without: a software adapter pays for a branch that it does not take. */
function buildPipeline({ device, format, toneMapping }: Configuration, hasCurve: boolean) {
  const declarations = [
    ...ALPHA_USES.map((use, index) => `const ${use.toUpperCase()} = ${index}.0;`),
    `const HAS_CURVE = ${hasCurve};`,
    `const NAN_MARK = vec3f(${NAN_MARK.join()});`,
    `const INFINITY_MARK = vec3f(${INFINITY_MARK.join()});`,
    `const PEAK = ${toneMapping.mode === 'extended' ? EXTENDED_PEAK : 1}.0;`,
  ];
  const { code } = link([cover, present, declarations.join('\n')], ['mantis_cover', 'present']);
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
  private readonly pipelines: Record<'linear' | 'curved', GPURenderPipeline>;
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
    // Both now, so that they compile while the pixels travel, and no setting builds one later.
    this.pipelines = {
      linear: buildPipeline(this.configuration, false),
      curved: buildPipeline(this.configuration, true),
    };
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
    const pipeline = this.pipelines[meaning.space.curve ? 'curved' : 'linear'];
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
      ...(curve ?? Array<number>(7).fill(0)),
      ...[gain, ALPHA_USES.indexOf(alpha), Number(isFiltered)],
    ]);
  }
}
