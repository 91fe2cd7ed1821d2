"""The backdrop of transparent pictures in a record."""

import numpy as np

from ..images.raster import Pixels

_SIDE = 8
_GREYS = np.array([153, 204], np.float32)


def on_checkerboard(rgba: Pixels) -> Pixels:
    """Draws 8-bit RGBA with straight alpha over a checkerboard, and returns RGB."""
    color, alpha = rgba[..., :3], rgba[..., 3:]
    if alpha.min() == 255:
        return np.ascontiguousarray(color)
    y, x = (steps // _SIDE for steps in np.ogrid[: rgba.shape[0], : rgba.shape[1]])
    coverage = alpha / np.float32(255)
    return np.asarray(color * coverage + _GREYS[(x + y) % 2, None] * (1 - coverage) + 0.5, np.uint8)
