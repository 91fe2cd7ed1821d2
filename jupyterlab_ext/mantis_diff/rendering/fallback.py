"""The default preset in NumPy, so that there is a picture even with no GPU adapter."""

from typing import Any

import numpy as np

from ..errors import NoRendererError, RenderError
from ..images.color.space import SRGB, Floats
from ..images.pairing import (
    full_scale,
    needs_conversion,
    rgba_rows,
    row_blocks,
    stored_rows,
    unit_floats,
    with_channels,
)
from ..images.raster import Pixels, Raster
from . import planner
from .catalogue import presets

_WHITE = Raster(np.full((1, 1, 3), 255, np.uint8), SRGB)
_MOST_PIXELS = 2**28


def default_diff(job: dict[str, Any], images: tuple[Raster | None, ...], timeout: float) -> Pixels:
    settings, name = job["settings"], planner.constant("DEFAULT_PRESET")
    if settings["shader"] != presets[name].source:
        raise NoRendererError(f"Only the unedited {name} preset runs without a renderer.")
    a = images[0] or _WHITE
    b = images[1] or Raster(_WHITE.pixels, a.space)
    shape = planner.call("outputSize", job, settings)
    size = width, height = shape["width"], shape["height"]
    if width * height > _MOST_PIXELS:
        raise RenderError(
            f"The output is {width} x {height}, over {_MOST_PIXELS} pixels. Reduce it."
        )
    dtype = np.dtype(job["dtype"] or a.pixels.dtype)
    linearized = planner.call("isLinearized", job["a"], settings["linear"])

    def samples(one: Floats, other: Floats) -> Pixels:
        with np.errstate(all="ignore"):
            if linearized:
                one, other = a.space.to_linear(one), a.space.to_linear(other)
            values = np.abs(one - other) * np.float32(settings["scale"])
            if linearized and dtype != np.float32:
                values = a.space.from_linear(values)
            if dtype.kind == "u":
                values = np.nan_to_num(values).clip(0, 1) * full_scale(dtype) + 0.5
            return np.asarray(values, dtype)

    table, has_range = None, a.data_range or b.data_range
    if a.pixels.dtype == b.pixels.dtype == np.uint8 and not (needs_conversion(b, a) or has_range):
        # Every pair of 8-bit values, worked out once.
        levels = unit_floats(np.arange(256, dtype=np.uint8))
        table = samples(levels[:, None], levels).ravel()
    result = np.empty((height, width, 4), dtype)
    for rows in row_blocks(0, height, width):
        if table is None:
            one, other = (rgba_rows(image, rows, like=a, size=size)[..., :3] for image in (a, b))
            color = samples(one, other)
        else:
            one, other = (_color(stored_rows(image, rows, size)) for image in (a, b))
            color = table.take((one.astype(np.uint16) << 8) | other)
        result[rows] = with_channels(color, 4)
    return result


def _color(stored: Pixels) -> Pixels:
    return stored[..., : 3 if stored.shape[2] > 2 else 1]
