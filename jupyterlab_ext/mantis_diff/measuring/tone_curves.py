"""`tonemap=`: measuring linear images through one of the display's tone curves."""

import numpy as np

from ..images.color.space import LINEAR
from ..images.option_error import OptionError
from ..images.pairing import rgba_rows, row_blocks
from ..images.raster import Raster
from ..parallel import for_each
from .colors import RGBA_CHANNELS


def checked_tonemap(name: object) -> str | None:
    if name is None:
        return None
    from ..rendering.display.steps import tonemap_names  # It loads the planner.

    if not isinstance(name, str) or name.lower() not in tonemap_names():
        raise OptionError("tonemap", name, f"choose from {', '.join(tonemap_names())}, or None")
    return name.lower()


def through_curve(image: Raster, name: str | None) -> Raster:
    """The image after the tone curve, in linear sRGB from 0 to 1.

    An image that is not linear is already fit for a screen, and is returned unchanged.
    """
    if name is None or not image.space.is_linear:
        return image
    from ..rendering.display.steps import tonemapped

    kept = RGBA_CHANNELS[image.pixels.shape[2]]
    pixels = np.empty(image.pixels.shape, np.float32)

    def convert(rows: slice) -> None:
        rgba = np.array(rgba_rows(image, rows, dtype=np.float64))
        color = rgba[..., :3]
        # Non-finite values are kept so that they can be counted. They are hidden from the matrix,
        # which would spread them to other channels.
        is_finite = np.isfinite(color)
        light = image.space.convert(np.where(is_finite, color, 0), LINEAR)
        np.copyto(color, tonemapped(light, name), where=is_finite)
        pixels[rows] = rgba[..., kept]

    for_each(convert, row_blocks(0, image.height, image.width, 1 << 13))
    return Raster(pixels, LINEAR, image.alpha)
