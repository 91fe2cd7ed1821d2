"""Turns captures into what a video holds: opaque 8-bit sRGB of an even width and height."""

import numpy as np

from ..images.color.primaries import as_matrix
from ..images.color.space import SRGB
from ..images.pairing import row_blocks
from ..images.raster import Pixels, Raster

_LIGHT_STEPS = 2**16 - 1


class VideoFrames:
    def __init__(self, a: Raster | None) -> None:
        space = a.space if a else SRGB
        # What to capture. Outside sRGB, 8 bits would band or clip before the conversion.
        self.dtype = "uint8" if space == SRGB else "float16"
        self._is_premultiplied = a is not None and a.alpha == "premultiplied"
        # NaN counts as 0 and infinity as the largest half, so that neither spoils other channels.
        halves = np.nan_to_num(np.arange(2**16, dtype=np.uint16).view(np.float16))
        self._opacity = halves.astype(np.float32).clip(0, 1)
        self._light = space.to_linear(halves.astype(np.float32))
        self._to_srgb = as_matrix(space.to_srgb).T.astype(np.float32)
        steps = np.linspace(0, 1, _LIGHT_STEPS + 1)
        self._levels = np.rint(255 * SRGB.from_linear(steps)).astype(np.uint8)

    def convert(self, capture: Pixels) -> Pixels:
        """RGB over black, with the edge repeated where a side is odd."""
        height, width, _ = capture.shape
        frame = np.empty((height + height % 2, width + width % 2, 3), np.uint8)
        for rows in row_blocks(0, height, width):
            color, alpha = self._read(capture[rows])
            is_final = self._is_premultiplied or alpha.min() == 1
            frame[rows, :width] = color if is_final else np.rint(color * alpha)
        frame[height:] = frame[height - 1]
        frame[:, width:] = frame[:, width - 1 : width]
        return frame

    def _read(self, samples: Pixels) -> tuple[Pixels, Pixels]:
        """8-bit sRGB colour, and alpha from 0 to 1."""
        if self.dtype == "uint8":
            return samples[..., :3], samples[..., 3:] / np.float32(255)
        bits = samples.view(np.uint16)
        light = (self._light.take(bits[..., :3]) @ self._to_srgb).clip(0, 1)
        steps = (light * _LIGHT_STEPS + 0.5).astype(np.uint16)
        return self._levels.take(steps), self._opacity.take(bits[..., 3:])
