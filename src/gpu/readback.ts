/** Copies a texture, or a part of it, back to the CPU. */

import { TEXEL_BYTES, type TextureFormat } from '../plan/plan';
import { checked, GpuFailure } from './device';

const BAND_BYTES = 64 * 2 ** 20;

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The texels of `area`, row after row with no padding. Do not draw to it until this settles. */
export async function readTexture(
  device: GPUDevice,
  texture: GPUTexture,
  area: Rectangle = { x: 0, y: 0, width: texture.width, height: texture.height },
): Promise<Uint8Array<ArrayBuffer>> {
  const rowBytes = area.width * TEXEL_BYTES[texture.format as TextureFormat];
  const bytesPerRow = Math.ceil(rowBytes / 256) * 256;
  const bandRows = Math.min(area.height, Math.floor(BAND_BYTES / bytesPerRow));
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const buffer = device.createBuffer({ label: 'readback', size: bandRows * bytesPerRow, usage });
  const bytes = new Uint8Array(rowBytes * area.height);
  try {
    for (let top = 0; top < area.height; top += bandRows) {
      const rows = Math.min(bandRows, area.height - top);
      await checked(device, () => {
        const encoder = device.createCommandEncoder({ label: 'readback' });
        const source = { texture, origin: [area.x, area.y + top] };
        encoder.copyTextureToBuffer(source, { buffer, bytesPerRow }, [area.width, rows]);
        device.queue.submit([encoder.finish()]);
      });
      await buffer.mapAsync(GPUMapMode.READ).catch((error: unknown) => {
        throw new GpuFailure(`The GPU device was lost. Try again. (${String(error)})`);
      });
      const band = new Uint8Array(buffer.getMappedRange());
      for (let row = 0; row < rows; row++) {
        const start = row * bytesPerRow;
        bytes.set(band.subarray(start, start + rowBytes), (top + row) * rowBytes);
      }
      buffer.unmap();
    }
    return bytes;
  } finally {
    buffer.destroy();
  }
}
