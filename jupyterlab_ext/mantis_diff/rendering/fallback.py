"""The default preset in NumPy. It needs no adapter, and is often faster than a software one."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import NoRendererError, RenderError
from ..images.color.space import SRGB, Floats
from ..images.pairing import (
    needs_conversion,
    rgba_rows,
    row_blocks,
    stored_rows,
    unit_floats,
    with_channels,
)
from ..images.raster import Pixels, Raster, full_scale
from ..parallel import for_each
from . import planner
from .catalogue import presets

_WHITE = Raster(np.full((1, 1, 3), 255, np.uint8), SRGB)
_MOST_PIXELS = 2**28
# With smaller blocks the threads wait for each other, and larger ones do not fit in the cache.
_BLOCK_PIXELS = 1 << 16

# Takes rows of A and of B, and writes their difference to the third array.
_Difference = Callable[[Pixels, Pixels, Pixels], object]


def _is_default(job: dict[str, Any]) -> bool:
    return bool(job["settings"]["shader"] == presets[planner.constant("DEFAULT_PRESET")].source)


def _is_linearized(job: dict[str, Any]) -> bool:
    return bool(planner.call("isLinearized", job["a"], job["settings"]["linear"]))


def _shared_type(a: Raster, b: Raster) -> str | None:
    """The images' dtype, if their values can be compared as they are stored."""
    differ = a.pixels.dtype != b.pixels.dtype or needs_conversion(b, a)
    return None if differ or a.data_range or b.data_range else a.pixels.dtype.name


def _is_one_subtraction(job: dict[str, Any], a: Raster, b: Raster) -> bool:
    are_floats = _shared_type(a, b) == "float32" and job["dtype"] in (None, "float32")
    return are_floats and not _is_linearized(job)


def is_quick(job: dict[str, Any], images: tuple[Raster | None, ...]) -> bool:
    """Whether `default_diff` can work on the stored values, and so beats a software adapter."""
    a, b = images[:2]
    if not (a and b and _is_default(job)) or job["settings"]["size"]:
        return False
    is_direct = _shared_type(a, b) == "uint8" or _is_one_subtraction(job, a, b)
    return is_direct and a.pixels.shape[:2] == b.pixels.shape[:2]


def default_diff(job: dict[str, Any], images: tuple[Raster | None, ...], timeout: float) -> Pixels:
    if not _is_default(job):
        name = planner.constant("DEFAULT_PRESET")
        raise NoRendererError(f"Only the unedited {name} preset runs without a renderer.")
    a = images[0] or _WHITE
    b = images[1] or Raster(_WHITE.pixels, a.space)
    shape = planner.call("outputSize", job, job["settings"])
    size = width, height = shape["width"], shape["height"]
    if width * height > _MOST_PIXELS:
        raise RenderError(
            f"The output is {width} x {height}, over {_MOST_PIXELS} pixels. Reduce it."
        )
    result = np.empty((height, width, 4), job["dtype"] or a.pixels.dtype)
    scale, is_linearized = np.float32(job["settings"]["scale"]), _is_linearized(job)

    def samples(one: Floats, other: Floats) -> Pixels:
        with np.errstate(all="ignore"):
            if is_linearized:
                one, other = a.space.to_linear(one), a.space.to_linear(other)
            values = np.abs(one - other) * scale
            if is_linearized and result.dtype != np.float32:
                values = a.space.from_linear(values)
            if result.dtype.kind == "u":
                values = np.nan_to_num(values).clip(0, 1) * full_scale(result.dtype) + 0.5
            return np.asarray(values, result.dtype)

    difference = None
    if _shared_type(a, b) == "uint8":
        levels = unit_floats(np.arange(256, dtype=np.uint8))
        difference = _looked_up(samples(levels[:, None], levels).ravel())
    elif _is_one_subtraction(job, a, b):
        difference = _subtracted(scale)

    def fill(rows: slice) -> None:
        if difference:
            _fill(result[rows], difference, *(stored_rows(image, rows, size) for image in (a, b)))
        else:
            one, other = (rgba_rows(image, rows, like=a, size=size)[..., :3] for image in (a, b))
            result[rows] = with_channels(samples(one, other), 4)

    for_each(fill, row_blocks(0, height, width, _BLOCK_PIXELS))
    return result


def _looked_up(table: Pixels) -> _Difference:
    """`table` holds the answer for every pair of 8-bit values."""

    def difference(one: Pixels, other: Pixels, out: Pixels) -> None:
        index = np.left_shift(one, 8, dtype=np.uint16)
        index |= other
        table.take(index, out=out, mode="clip")  # The default mode would copy `out`.

    return difference


def _subtracted(scale: np.float32) -> _Difference:
    def difference(one: Pixels, other: Pixels, out: Pixels) -> None:
        np.abs(np.subtract(one, other, out=out), out=out)
        if scale != 1:
            out *= scale

    return difference


def _fill(rgba: Pixels, difference: _Difference, one: Pixels, other: Pixels) -> None:
    if one.shape[2] == other.shape[2] == 4:
        difference(one, other, rgba)
    else:
        one, other = (x if x.shape[2] == 3 else with_channels(x, 4)[..., :3] for x in (one, other))
        packed = np.empty(one.size + 1, rgba.dtype)
        difference(one, other, packed[:-1].reshape(one.shape))
        # NumPy copies three values at a time slowly. So each pixel moves as one item of four
        # values, the last of which belongs to its neighbour.
        pixel = np.dtype(f"V{4 * rgba.itemsize}")
        spread: Pixels = np.ndarray(one.size // 3, pixel, packed, strides=3 * rgba.itemsize)
        rgba.reshape(-1).view(pixel)[:] = spread
    rgba[..., 3] = full_scale(rgba.dtype)
