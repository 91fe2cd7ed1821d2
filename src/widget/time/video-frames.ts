/** Turns a capture into a video frame, in the format that plan/display/video.ts decides. */

import type { VideoFormat } from '../../plan/display/video';
import { shadePixels } from '../pictures/software-painter';

/** Returns four bytes for each pixel. The fourth is unused. */
export function videoFrame(format: VideoFormat, bytes: Uint8Array): Uint8ClampedArray {
  const { width, height, origin, padding, dtype, shading, isStraight } = format;
  const size = { width: format.size[0], height: format.size[1] };
  const capture = { ...size, channels: 4, dtype, bytes };
  const pixels = shading ? shadePixels(capture, shading, { x: 0, y: 0, ...size }, size) : bytes;
  const frame = new Uint8ClampedArray(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    const row = Math.min(y, height - padding[1] - 1) - origin[1];
    for (let x = 0; x < width; x++, to += 4) {
      const column = Math.min(x, width - padding[0] - 1) - origin[0];
      if (row < 0 || row >= size.height || column < 0 || column >= size.width) continue;
      const from = 4 * (row * size.width + column);
      const alpha = isStraight ? (pixels[from + 3] ?? 0) / 255 : 1;
      for (let channel = 0; channel < 3; channel++) {
        frame[to + channel] = (pixels[from + channel] ?? 0) * alpha;
      }
    }
  }
  return frame;
}
