/** Copies a texture, or a part of it, back to the CPU. */

import { TEXEL_BYTES, type TextureFormat } from '../plan/plan';
import { checked, GpuFailure, Unfinished } from './device';

const BAND_BYTES = 64 * 2 ** 20;

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Waits for the GPU, and gives the buffer's bytes. */
export async function mapped(buffer: GPUBuffer): Promise<ArrayBuffer> {
  await buffer.mapAsync(GPUMapMode.READ).catch((error: unknown) => {
    throw new GpuFailure(`The GPU device was lost. Try again. (${String(error)})`);
  });
  return buffer.getMappedRange();
}

/**
 * Reads the texels of `area`, row after row with no padding. Do not draw to the texture until the
 * promise settles.
 */
export async function readTexture(
  device: GPUDevice,
  texture: GPUTexture,
  area: Rectangle = { x: 0, y: 0, width: texture.width, height: texture.height },
): Promise<Uint8Array<ArrayBuffer>> {
  const rowBytes = area.width * TEXEL_BYTES[texture.format as TextureFormat];
  const bytesPerRow = Math.ceil(rowBytes / 256) * 256;
  const bandRows = Math.min(area.height, Math.floor(BAND_BYTES / bytesPerRow));
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const bandBytes = bandRows * bytesPerRow;
  const buffer = device.createBuffer({ label: 'readback', size: bandBytes + 4, usage });
  // Each band is copied together with a number, so that a dropped copy is detected.
  const markUsage = GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
  const mark = device.createBuffer({ label: 'readback mark', size: 4, usage: markUsage });
  const bytes = new Uint8Array(rowBytes * area.height);
  try {
    for (let top = 0; top < area.height; top += bandRows) {
      const rows = Math.min(bandRows, area.height - top);
      await checked(device, () => {
        const encoder = device.createCommandEncoder({ label: 'readback' });
        const source = { texture, origin: [area.x, area.y + top] };
        encoder.copyTextureToBuffer(source, { buffer, bytesPerRow }, [area.width, rows]);
        device.queue.writeBuffer(mark, 0, Uint32Array.of(top + 1));
        encoder.copyBufferToBuffer(mark, 0, buffer, bandBytes, 4);
        device.queue.submit([encoder.finish()]);
      });
      const band = new Uint8Array(await mapped(buffer));
      if (new Uint32Array(band.buffer, bandBytes)[0] !== top + 1) throw new Unfinished();
      for (let row = 0; row < rows; row++) {
        const start = row * bytesPerRow;
        bytes.set(band.subarray(start, start + rowBytes), (top + row) * rowBytes);
      }
      buffer.unmap();
    }
    return bytes;
  } finally {
    buffer.destroy();
    mark.destroy();
  }
}
