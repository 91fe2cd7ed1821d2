"""Converting B to A's colour space, size and alpha convention, a few rows at a time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import DTypeLike

from .color.space import ColorSpace, Floats
from .integers import on_one_scale
from .ranges import to_unit
from .raster import Pixels, Raster, color_channels, full_scale

# A space's numbers change by less than this when it is written to a file and read back.
_SAME_SPACE = 1e-4


def _adopt(raster: Raster, other: Raster) -> Raster:
    is_integer = other.pixels.dtype.kind == "u"
    if not raster.adopts_space or not (is_integer or other.data_range):
        return raster
    note = (
        f"This float array was taken to be {other.space.name}, like the "
        f"{'integer ' if is_integer else ''}image beside it; "
        "pass color_space to Image if it is not."
    )
    return replace(raster, space=other.space, adopts_space=False, notes=(*raster.notes, note))


def _nearly_equal(one: ColorSpace, other: ColorSpace) -> bool:
    numbers = [space.to_srgb + (space.curve or ()) for space in (one, other)]
    return one.is_linear == other.is_linear and bool(np.ptp(numbers, axis=0).max() < _SAME_SPACE)


def pair(a: Raster | None, b: Raster | None) -> tuple[Raster | None, Raster | None]:
    """Decides the spaces and scales that depend on the other image. Ids and pixels are kept."""
    return (a, b) if a is None or b is None else pair_both(a, b)


def pair_both(a: Raster, b: Raster) -> tuple[Raster, Raster]:
    """`pair`, for callers that have both images."""
    a, b = on_one_scale(a, b)
    a, b = _adopt(a, b), _adopt(b, a)
    if a.space != b.space and _nearly_equal(a.space, b.space):
        b = replace(b, space=a.space)
    return a, b


def needs_conversion(b: Raster, a: Raster) -> bool:
    """Whether B's values change when it is converted to A's space and alpha convention."""
    return a.space != b.space or {a.alpha, b.alpha} == {"straight", "premultiplied"}


def row_blocks(top: int, bottom: int, width: int, pixels: int = 1 << 15) -> Iterator[slice]:
    """Yields slices of rows that have about `pixels` pixels each."""
    step = max(1, pixels // width)
    for start in range(top, bottom, step):
        yield slice(start, min(start + step, bottom))


def stored_rows(raster: Raster, rows: slice, size: tuple[int, int] | None = None) -> Pixels:
    """Rows of the image, resized to `size` (width, height) by nearest neighbour."""
    if size is None or size == (raster.width, raster.height):
        return raster.pixels[rows]
    width, height = size
    ys = (2 * np.arange(*rows.indices(height), dtype=np.int64) + 1) * raster.height // (2 * height)
    xs = (2 * np.arange(width, dtype=np.int64) + 1) * raster.width // (2 * width)
    return raster.pixels[ys[:, None], xs]


@cache
def _half_values() -> Floats:
    """Every float16 as a float32. A look-up is over twice as fast as NumPy's conversion."""
    return np.arange(1 << 16, dtype=np.uint16).view(np.float16).astype(np.float32)


def unit_floats(stored: Pixels, dtype: DTypeLike = np.float32) -> Floats:
    """Stored values with integers scaled to 0..1. May be `stored` itself."""
    if stored.dtype == np.float16:
        stored = _half_values().take(stored.view(np.uint16))
    if stored.dtype.kind == "f":
        return stored.astype(dtype, copy=False)
    return np.asarray(np.divide(stored, full_scale(stored.dtype), dtype=dtype))


def unit_values(raster: Raster, stored: Pixels, dtype: DTypeLike = np.float32) -> Floats:
    """Some of the image's stored values, with black at 0 and white at 1. May be `stored` itself."""
    if raster.data_range is None:
        return unit_floats(stored, dtype)
    with np.errstate(over="ignore"):
        return to_unit(stored, raster.data_range).astype(dtype, copy=False)


def with_channels(values: Pixels, channels: int, opaque: float | None = None) -> Pixels:
    """Repeats grey and adds an opaque alpha to reach `channels`. May be `values` itself."""
    present = values.shape[-1]
    if present == channels:
        return values
    wider = np.empty((*values.shape[:-1], channels), values.dtype)
    for channel in range(color_channels(channels)):
        wider[..., channel] = values[..., channel if present > 2 else 0]
    if channels % 2 == 0:
        opaque = full_scale(values.dtype) if opaque is None else opaque
        wider[..., -1] = values[..., -1] if present % 2 == 0 else opaque
    return wider


def rgba_rows(
    raster: Raster,
    rows: slice,
    *,
    like: Raster | None = None,
    size: tuple[int, int] | None = None,
    dtype: DTypeLike = np.float32,
) -> Floats:
    """Rows as RGBA floats, which may be read-only.

    With `like`, they are in that image's space and alpha convention, and by default its size.
    """
    like = like or raster
    stored = stored_rows(raster, rows, size or (like.width, like.height))
    rgba = with_channels(unit_values(raster, stored, dtype), 4)
    if not needs_conversion(raster, like):
        return rgba
    color, alpha = rgba[..., :3].copy(), rgba[..., 3:]
    with np.errstate(all="ignore"):
        if (raster.alpha, like.alpha) == ("premultiplied", "straight"):
            np.divide(color, alpha, out=color, where=alpha != 0)
        color = raster.space.convert(color, like.space)
        if (raster.alpha, like.alpha) == ("straight", "premultiplied"):
            color *= alpha
    return np.concatenate([color, alpha], axis=-1)
