/** Pictures that the kernel renders, for browsers without WebGPU. */

import { screenGamut } from '../../gpu/screen';
import { isSameList, SRGB } from '../../plan/color';
import {
  meaningOfImage,
  meaningOfOutput,
  shadingOf,
  type Meaning,
} from '../../plan/display/shading';
import type { ImageDescription, PictureJob } from '../../plan/job';
import type { Host } from '../host';
import type { Pictures, PictureSource, Picture } from './picture';
import { shadePixels } from './software-painter';
import { readStored, type StoredImage } from './stored';

function pictureOf(id: string, image: StoredImage, meaning: Meaning): Picture {
  const { space } = meaning;
  return {
    key: JSON.stringify([id, meaning]),
    isSlow: true,
    width: image.width,
    height: image.height,
    read: (area) => Promise.resolve(readStored(image, area)),
    paint(canvas, box, look) {
      const colorSpace = screenGamut();
      // Within sRGB the browser's own conversion is as good as ours.
      const gamut = isSameList(space.to_srgb, SRGB.to_srgb) ? 'srgb' : colorSpace;
      const pixels = shadePixels(image, shadingOf(meaning, look, gamut), box, canvas);
      const data = new ImageData(pixels, canvas.width, canvas.height, { colorSpace: gamut });
      canvas.getContext('2d', { colorSpace })?.putImageData(data, 0, 0);
    },
  };
}

export class KernelSource implements PictureSource {
  readonly kind = 'kernel';
  readonly isSteady = true;
  private calls = new AbortController();
  private rendered = 0;
  /** Kept off screen too: it is no GPU memory, and the kernel may be busy or gone by then. */
  private last: { job: string; output: Picture } | null = null;

  constructor(private readonly host: Host) {}

  async render(job: PictureJob): Promise<Pictures> {
    const [inputs, output] = await Promise.all([this.renderInputs(job), this.renderOutput(job)]);
    return { ...inputs, output };
  }

  async renderInputs(job: PictureJob): Promise<Pictures> {
    const fetchPicture = async (image: ImageDescription | null) => {
      if (!image) return null;
      const bytes = await this.host.pixels(image.id);
      return pictureOf(image.id, { ...image, bytes }, meaningOfImage(image, job.a));
    };
    const [a, b] = await Promise.all([fetchPicture(job.a), fetchPicture(job.b)]);
    return { a, b, output: null };
  }

  finished(): Promise<void> {
    return Promise.resolve();
  }

  release(): void {
    this.calls.abort();
    this.calls = new AbortController();
  }

  /** At A's own depth, as a capture is: for 8-bit images a quarter of the bytes of float32. */
  private async renderOutput(job: PictureJob): Promise<Picture> {
    const text = JSON.stringify(job);
    if (this.last?.job === text) return this.last.output;
    const { signal } = this.calls;
    const request = { job: { ...job, dtype: null } };
    const { result, bytes } = await this.host.call('render', request, { signal });
    const meaning = meaningOfOutput(job.a);
    const output = pictureOf(`output ${this.rendered++}`, { ...result, bytes }, meaning);
    this.last = { job: text, output };
    return output;
  }
}
