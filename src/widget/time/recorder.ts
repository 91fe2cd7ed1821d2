/** Renders frames one by one, at their own times, into an mp4. Loaded on the first recording. */

import {
  BufferTarget,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  Quality,
  VideoSample,
  VideoSampleSource,
} from 'mediabunny';
import {
  videoFormat,
  videoFormatWithin,
  videoSettings,
  type Schedule,
  type VideoFormat,
} from '../../plan/display/video';
import { pictureJob, type Host, type State } from '../host';
import { Capturer } from '../pictures/capturer';
import type { Shots } from './shots';
import { videoFrame } from './video-frames';

// The bitrate is high, since these videos must preserve noise and fine differences.
const BITS_A_PIXEL = 0.3;
const LEAST_BITRATE = 4e6;
const IN_KERNEL = 'Run w.record("video.mp4") in Python instead.';

async function openEncoder({ width, height }: VideoFormat, frameRate: number) {
  if (!('VideoEncoder' in globalThis)) {
    const cause = isSecureContext ? 'This browser has none' : 'It needs https or localhost';
    throw new Error(`Recording needs a video encoder. ${cause}. ${IN_KERNEL}`);
  }
  const bitrate = Math.round(Math.max(LEAST_BITRATE, BITS_A_PIXEL * width * height * frameRate));
  const quality = new Quality({ bitrate });
  const needs = { width, height, frameRate, quality };
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9'], needs);
  if (!codec)
    throw new Error(`This browser cannot encode a ${width} × ${height} video. ${IN_KERNEL}`);
  return new VideoSampleSource({ codec, quality });
}

/** Records the video. A frame whose shot is null is black. */
export async function recordVideo(
  host: Host,
  shots: Shots,
  schedule: Schedule,
  onFrame: (done: number) => void,
  signal: AbortSignal,
): Promise<Blob> {
  const { count, fps } = schedule;
  const first = await shots.first();
  const format = videoFormat(first.images, first);
  const encoder = await openEncoder(format, fps);
  const target = new BufferTarget();
  const output = new Output({ format: new Mp4OutputFormat({ fastStart: 'in-memory' }), target });
  output.addVideoTrack(encoder, { frameRate: fps });
  const capturer = new Capturer(host, signal);

  async function frameOf(state: State | null, index: number): Promise<Uint8ClampedArray> {
    if (!state) return new Uint8ClampedArray(4 * format.width * format.height);
    const own = videoFormatWithin(format, state.images, state);
    const changes = { ...videoSettings(schedule, state.params, index), size: own.size };
    return videoFrame(own, (await capturer.capture(pictureJob(state, own.dtype, changes))).bytes);
  }

  try {
    await output.start();
    for (let index = 0; index < count; index++) {
      const frame = await frameOf(await shots.at(index), index);
      signal.throwIfAborted();
      const sample = new VideoSample(frame, {
        format: 'RGBX',
        codedWidth: format.width,
        codedHeight: format.height,
        timestamp: index / fps,
        duration: 1 / fps,
      });
      // Waiting for the encoder keeps raw frames from piling up.
      await encoder.add(sample).finally(() => sample.close());
      onFrame(index + 1);
    }
    await output.finalize();
    signal.throwIfAborted();
    return new Blob(target.buffer ? [target.buffer] : [], { type: 'video/mp4' });
  } finally {
    capturer.release();
    if (output.state === 'started') await output.cancel();
  }
}
