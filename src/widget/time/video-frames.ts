/** Turns a capture into a frame of a video, as plan/display/video.ts lays down. */

import type { VideoFormat } from '../../plan/display/video';
import { shadePixels } from '../pictures/software-painter';

/** Four bytes a pixel, the last unused. */
export function videoFrame(format: VideoFormat, bytes: Uint8Array): Uint8ClampedArray {
  const { width, height, padding, dtype, shading, isStraight } = format;
  const size = { width: width - padding[0], height: height - padding[1] };
  const capture = { ...size, channels: 4, dtype, bytes };
  const pixels = shading ? shadePixels(capture, shading, { x: 0, y: 0, ...size }, size) : bytes;
  const frame = new Uint8ClampedArray(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    const row = Math.min(y, size.height - 1) * size.width;
    for (let x = 0; x < width; x++, to += 4) {
      const from = 4 * (row + Math.min(x, size.width - 1));
      const alpha = isStraight ? (pixels[from + 3] ?? 0) / 255 : 1;
      for (let channel = 0; channel < 3; channel++) {
        frame[to + channel] = (pixels[from + channel] ?? 0) * alpha;
      }
    }
  }
  return frame;
}
