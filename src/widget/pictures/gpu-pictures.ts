/** Pictures that the GPU paints from the textures of a run. */

import { isSoftware } from '../../gpu/device';
import type { Drawn } from '../../gpu/executor';
import { Presenter } from '../../gpu/presenter';
import { readTexture, type Rectangle } from '../../gpu/readback';
import { encodeCurve, isLinearized, storedSpace, workingSpace } from '../../plan/color';
import { meaningOfDecoded, meaningOfOutput, type Meaning } from '../../plan/display/shading';
import { integerPeak, type PictureJob } from '../../plan/job';
import type { Side } from '../host';
import type { ImagePaintings } from './image-paintings';
import { newOutputKey, type Picture, type Pictures, type Samples } from './picture';
import { readStored } from './stored';

const NO_SHADER = 'fn main(frag: Fragment) -> vec4f { return vec4f(0.0); }';

/** A job that decodes the same images, but draws only one empty pixel. */
export function withoutShader(job: PictureJob): PictureJob {
  return { ...job, settings: { ...job.settings, shader: NO_SHADER, params: {}, size: [1, 1] } };
}

/** A shader's values as a capture would store them. */
function asCaptured(values: Float32Array, { a, settings }: PictureJob): Samples {
  const peak = integerPeak(a?.dtype ?? 'uint8');
  const store = (value: number, index: number) => {
    if (!peak || !Number.isFinite(value)) return value;
    const unit = Math.min(Math.max(value, 0), 1);
    const needsCurve = index % 4 < 3 && isLinearized(a, settings.linear);
    return Math.round(peak * (needsCurve ? encodeCurve(storedSpace(a), unit) : unit));
  };
  return { values: Array.from(values, store), channels: 'RGBA', peak };
}

/**
 * The pictures of a run. `stored` has the images' bytes by id, for reading pixel values. An image
 * that is not in `stored` gets no picture.
 */
export function gpuPictures(
  device: GPUDevice,
  job: PictureJob,
  drawn: Drawn,
  stored: ReadonlyMap<string, Uint8Array>,
  paintings?: ImagePaintings,
): Pictures {
  const presenter = Presenter.of(device);
  const space = workingSpace(job.a, job.settings.linear);
  const painted = (texture: GPUTexture, meaning: Meaning): Omit<Picture, 'read'> => ({
    key: `${texture.label} ${drawn.failures}`,
    painter: 'gpu',
    isSlow: isSoftware(device),
    width: texture.width,
    height: texture.height,
    paint: (canvas, box, look) => presenter.paint(canvas, texture, meaning, box, look),
  });
  const input = (side: Side): Picture | null => {
    const [image, texture] = [job[side], drawn[side]];
    const bytes = image && stored.get(image.id);
    if (!bytes || !texture) return null;
    const read = (area: Rectangle) => Promise.resolve(readStored({ ...image, bytes }, area));
    const meaning = meaningOfDecoded(image, job.a, space);
    const picture = { ...painted(texture, meaning), read };
    if (paintings) {
      picture.paint = (canvas, box, look) =>
        paintings.paint(side, texture, meaning, { canvas, box, look });
    }
    return picture;
  };
  const read = async (area: Rectangle) => {
    const reading = readTexture(device, drawn.output, area);
    const [{ buffer }] = await Promise.all([reading, drawn.finished]);
    return asCaptured(new Float32Array(buffer), job);
  };
  const meaning = meaningOfOutput(job.a, space);
  const output = { ...painted(drawn.output, meaning), key: newOutputKey(), read };
  return { a: input('a'), b: input('b'), output };
}
