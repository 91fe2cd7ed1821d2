"""The two images as floats in B's colour space, because that is where B's mistakes were made."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..images.color.space import ColorSpace, Floats
from ..images.pairing import needs_conversion, rgba_rows, row_blocks, unit_values, with_channels
from ..images.raster import Pixels, Raster, color_channels, full_scale
from ..measuring.blocks import common_channels
from ..measuring.colors import RGBA_CHANNELS
from ..parallel import for_each

ROUNDING = 1 / 255
"""A visible difference of this size may come from rounding alone."""
_NONFINITE = 100.0
_TOE = 0.02
_PIXELS_GLANCED_AT = 1 << 14


def by_rows(function: Callable[..., Pixels], *images: Pixels) -> Pixels:
    """Applies a per-pixel function to a few rows at a time, so that the data stays in the cache."""
    height, width = images[0].shape[:2]
    first = function(*(image[:1] for image in images))
    result = np.empty((height, *first.shape[1:]), first.dtype)

    def fill(rows: slice) -> None:
        with np.errstate(all="ignore"):
            result[rows] = function(*(image[rows] for image in images))

    for_each(fill, row_blocks(0, height, width, 1 << 14))
    return result


def glance(image: Pixels) -> Pixels:
    """Every nth pixel of every nth row."""
    step = 1 + int((image.shape[0] * image.shape[1] / _PIXELS_GLANCED_AT) ** 0.5)
    return image[::step, ::step]


def cell_means(image: Floats, side: int) -> Floats:
    """The mean of each whole square of that side."""
    height, width = (length // side * side for length in image.shape[:2])
    rows = np.asarray(sum(image[start:height:side, :width] for start in range(side)))
    return np.asarray(sum(rows[:, start::side] for start in range(side)) / side**2)


def color_count(values: Floats) -> int:
    return color_channels(values.shape[-1])


def over_channels(combine: np.ufunc, values: Pixels) -> Pixels:
    """Reduces over the channels. NumPy's own reduction of a short last axis is ten times slower."""
    result = values[..., 0].copy()
    for channel in range(1, values.shape[-1]):
        combine(result, values[..., channel], out=result)
    return result


def _values(image: Raster, like: Raster, channels: int) -> Floats:
    if not needs_conversion(image, like):
        return by_rows(lambda rows: with_channels(unit_values(image, rows), channels), image.pixels)
    size = (image.width, image.height)
    values = np.empty((image.height, image.width, channels), np.float32)

    def convert(rows: slice) -> None:
        values[rows] = rgba_rows(image, rows, like=like, size=size)[..., RGBA_CHANNELS[channels]]

    for_each(convert, row_blocks(0, image.height, image.width))
    return values


@dataclass(frozen=True)
class ValuePair:
    """A and B with white at 1, in B's colour space and alpha convention, with the same channels."""

    a: Floats
    b: Floats
    space: ColorSpace
    ends: tuple[float, float]
    """The lowest and highest values, at which B was clipped.

    An end with no clipping is infinite.
    """
    brightness: float
    """The light that counts as white when the error of a linear image is weighted."""
    is_converted: bool
    """Whether the two were stored in different ways, so that equal pixels may differ slightly."""

    @classmethod
    def of(cls, a: Raster, b: Raster) -> "ValuePair":
        channels = common_channels(a, b)
        first, second = _values(a, b, channels), _values(b, b, channels)
        seen_a, seen_b = (glance(x)[..., : color_count(x)] for x in (first, second))
        is_bounded = b.pixels.dtype.kind == "u" and b.data_range is None
        low = 0 if is_bounded or np.fmin.reduce(seen_b, axis=None) == 0 else -np.inf
        high = 1 if is_bounded or np.fmax.reduce(seen_b, axis=None) == 1 else np.inf
        lit = np.abs(seen_a[np.isfinite(seen_a) & (seen_a != 0)])
        brightness = 2 * float(np.quantile(lit, 0.8)) if lit.size else 1.0
        is_alike = (a.pixels.dtype, a.black_and_white) == (b.pixels.dtype, b.black_and_white)
        is_converted = needs_conversion(a, b) or not is_alike
        return cls(first, second, b.space, (low, high), brightness, is_converted)

    def clipped(self, values: Floats) -> Floats:
        return np.asarray(values.clip(*self.ends))

    def unclipped(self, b: Floats, expected: Floats) -> Floats:
        """B, with the part of the expected values that clipping removed added back."""
        return np.where(np.isfinite(expected), b + (expected - self.clipped(expected)), b)

    def visible(self, values: Floats) -> Floats:
        """Finite values in which equal steps look about equally large.

        This stops a bright lamp from outweighing the rest of the image.
        """
        if self.space.is_linear:
            root = np.sqrt(np.abs(values) / self.brightness + _TOE) - _TOE**0.5
            values = np.copysign(root, values)
        return np.asarray(np.fmax(np.fmin(values, _NONFINITE), -_NONFINITE))


def stored_like(image: Raster, values: Floats) -> Pixels:
    """Converts values with white at 1 to the image's range and dtype."""
    (black, white), dtype = image.black_and_white, image.pixels.dtype

    def convert(rows: Floats) -> Pixels:
        stored = rows * (white - black) + black
        if dtype.kind == "u":
            stored = np.rint(np.fmin(np.fmax(stored, 0), full_scale(dtype)))
        return np.asarray(stored, dtype if dtype != np.float64 else np.float32)

    return by_rows(convert, values)
