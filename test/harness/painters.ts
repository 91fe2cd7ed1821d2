// Paints A, B and the output as the view does, with WebGPU and then without it.
import { sharedDevice } from '../../src/gpu/device';
import type { PixelSource } from '../../src/gpu/executor';
import type { Look } from '../../src/plan/display/look';
import type { PictureJob, Vec2 } from '../../src/plan/job';
import type { Host } from '../../src/widget/host';
import { renderOffscreen } from '../../src/widget/hosts/link/offscreen';
import { GpuSource } from '../../src/widget/pictures/gpu-source';
import { KernelSource } from '../../src/widget/pictures/kernel-source';
import { PICTURE_NAMES } from '../../src/widget/pictures/picture';

export interface PaintJob {
  kind: 'paint';
  job: PictureJob;
  looks: readonly Look[];
  size: Vec2;
}

/** The pictures one under another: by painter, then look, then picture, over black and over white. */
export async function paintJob(
  { job, looks, size: [width, height] }: PaintJob,
  pixels: PixelSource,
) {
  const call = async (_method: 'render', request: { job: PictureJob }) => {
    const { output, bytes } = await renderOffscreen(request.job, pixels);
    return { result: output, bytes };
  };
  const state = { mode: 'panes', images: { a: job.a, b: job.b }, candidates: [] };
  const host = { state, pixels, call } as unknown as Host;
  const view = new AbortController();
  const sheet = new OffscreenCanvas(width, 2 * looks.length * PICTURE_NAMES.length * 2 * height);
  const context = sheet.getContext('2d', { willReadFrequently: true })!;
  let top = 0;
  for (const source of [
    new GpuSource(await sharedDevice(), host),
    new KernelSource(host, view.signal),
  ]) {
    const pictures = await source.render(job);
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    for (const look of looks) {
      for (const name of PICTURE_NAMES) {
        pictures[name]!.paint(canvas, { x: 0, y: 0, width, height }, look);
        for (const backdrop of ['black', 'white']) {
          context.fillStyle = backdrop;
          context.fillRect(0, top, width, height);
          context.drawImage(canvas, 0, top);
          top += height;
        }
      }
    }
    source.release();
  }
  view.abort();
  const bytes = new Uint8Array(context.getImageData(0, 0, width, top).data.buffer);
  return { output: { width, height: top, channels: 4, dtype: 'uint8' }, bytes };
}
