/** Pictures that the CPU paints from stored bytes. They hold no GPU memory. */

import { screenGamut } from '../../gpu/screen';
import { isSameList, SRGB } from '../../plan/color';
import {
  meaningOfImage,
  meaningOfOutput,
  shadingOf,
  type Meaning,
} from '../../plan/display/shading';
import type { ImageDescription, ImagePair } from '../../plan/job';
import type { Host } from '../host';
import { newOutputKey, type Picture } from './picture';
import { shadePixels } from './software-painter';
import { readStored, type StoredImage } from './stored';

function storedPicture(id: string, image: StoredImage, meaning: Meaning): Picture {
  const { space } = meaning;
  return {
    key: JSON.stringify([id, meaning]),
    painter: 'software',
    isSlow: true,
    width: image.width,
    height: image.height,
    read: (area) => Promise.resolve(readStored(image, area)),
    paint(canvas, box, look) {
      const colorSpace = screenGamut();
      // For colours within sRGB, the browser's own conversion is as accurate as ours.
      const gamut = isSameList(space.to_srgb, SRGB.to_srgb) ? 'srgb' : colorSpace;
      const pixels = shadePixels(image, shadingOf(meaning, look, gamut), box, canvas);
      const data = new ImageData(pixels, canvas.width, canvas.height, { colorSpace: gamut });
      canvas.getContext('2d', { colorSpace })?.putImageData(data, 0, 0);
    },
  };
}

/** The picture of `image`, which must be one of `pair`. */
export async function storedInput(host: Host, image: ImageDescription | null, pair: ImagePair) {
  if (!image) return null;
  const bytes = await host.pixels(image.id);
  return storedPicture(image.id, { ...image, bytes }, meaningOfImage(image, pair.a));
}

/** The picture of an output whose values are stored as in a capture. */
export function storedOutput(output: StoredImage, pair: ImagePair): Picture {
  return storedPicture(newOutputKey(), output, meaningOfOutput(pair.a));
}
