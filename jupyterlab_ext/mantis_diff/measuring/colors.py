"""Two images as whole arrays of colours, for the metrics that cannot work in blocks."""

import numpy as np

from ..images.color.space import LINEAR, ColorSpace
from ..images.pairing import needs_conversion, rgba_rows, row_blocks, unit_floats
from ..images.raster import Pixels, Raster, color_channels, full_scale
from ..parallel import for_each
from .blocks import common_channels, same_size

RGBA_CHANNELS = {1: [0], 2: [0, 3], 3: [0, 1, 2], 4: [0, 1, 2, 3]}
"""Which of R, G, B and alpha an image has, by its number of channels."""


def is_as_stored(image: Raster, like: Raster) -> bool:
    """Whether the stored values match `like` without a change of range, size or colour space."""
    has_own_range = image.black_and_white != (0, full_scale(image.pixels.dtype))
    return same_size(image, like) and not (has_own_range or needs_conversion(image, like))


def _floats(image: Raster, like: Raster, channels: int) -> Pixels:
    values = np.empty((like.height, like.width, channels), np.float32)

    def convert(rows: slice) -> None:
        values[rows] = rgba_rows(image, rows, like=like)[..., :channels]

    for_each(convert, row_blocks(0, like.height, like.width))
    return values


def colors_of(a: Raster, b: Raster) -> tuple[Pixels, Pixels]:
    """The colours of both images, without alpha, in A's space and size.

    They are H x W x 1 or H x W x 3, have the same dtype, and may be views.
    """
    channels = color_channels(common_channels(a, b))
    if a.pixels.dtype != b.pixels.dtype or not (is_as_stored(a, a) and is_as_stored(b, a)):
        return _floats(a, a, channels), _floats(b, a, channels)
    first, second = (
        np.broadcast_to(x[..., : color_channels(x.shape[2])], (a.height, a.width, channels))
        for x in (a.pixels, b.pixels)
    )
    return first, second


def light_of(colors: Pixels, space: ColorSpace) -> Pixels:
    """The colours in linear sRGB, as H x W x 3."""
    light = np.empty((*colors.shape[:2], 3), np.float32)
    decoded = space.with_curve(None)
    table = space.to_linear(np.arange(256) / 255).astype(np.float32)

    def convert(rows: slice) -> None:
        run = colors[rows]
        light[rows] = (
            table.take(run) if run.dtype == np.uint8 else space.to_linear(unit_floats(run))
        )
        light[rows] = decoded.convert(light[rows], LINEAR)

    for_each(convert, row_blocks(0, *colors.shape[:2]))
    return light
