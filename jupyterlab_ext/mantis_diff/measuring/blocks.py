"""Reading a pair of images in blocks that are small enough to stay in the CPU's cache."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..errors import ImageError
from ..images.pairing import (
    needs_conversion,
    rgba_rows,
    row_blocks,
    stored_rows,
    unit_floats,
    unit_values,
    with_channels,
)
from ..images.raster import DataRange, Pixels, Raster, color_channels, full_scale
from .area import MeasuredArea
from .scratch import scratch

# Block sizes, in pixels. Smaller blocks spend too much time in Python, and larger ones do not fit
# in the cache.
_BLOCK = 1 << 17
_WIDE_BLOCK = 1 << 15
_ROUNDING_AT_WHITE = 2.0**-23
_EXACT_IN_FLOAT64 = 2.0**53


@dataclass(frozen=True)
class Block:
    """The counted pixels of some rows. `a` and `b` are N x C, of one dtype and one space."""

    a: Pixels
    b: Pixels
    left: int
    top: int
    width: int
    indices: NDArray[np.intp] | None
    """The positions of the N pixels within the rows, if a mask left some out."""
    black_and_white: DataRange
    """The range of both `a` and `b`."""

    @property
    def scale(self) -> float:
        """The difference that stands for 1."""
        black, white = self.black_and_white
        return white - black

    def locate(self, pixel: int) -> tuple[int, int]:
        y, x = divmod(pixel if self.indices is None else int(self.indices[pixel]), self.width)
        return self.left + x, self.top + y


def same_size(a: Raster, b: Raster) -> bool:
    return a.pixels.shape[:2] == b.pixels.shape[:2]


def check_sizes(a: Raster, b: Raster, resize: bool) -> None:
    if not resize and not same_size(a, b):
        sizes = [
            f"{side}{f' ({image.name})' if image.name else ''} is {image.width} x {image.height}"
            for side, image in (("A", a), ("B", b))
        ]
        raise ImageError(
            f"The sizes differ: {' and '.join(sizes)}. Pass resize=True to stretch B to A's size."
        )


def common_channels(a: Raster, b: Raster) -> int:
    """The smallest number of channels that can hold both images."""
    if needs_conversion(b, a):
        return 4
    counts = (a.pixels.shape[2], b.pixels.shape[2])
    return color_channels(max(counts)) + any(count % 2 == 0 for count in counts)


def _shared_range(a: Raster, b: Raster) -> DataRange | None:
    """The range that both images are stored in, if any. Measuring in it keeps whole steps exact."""
    is_shared = a.black_and_white == b.black_and_white and not needs_conversion(b, a)
    return a.black_and_white if is_shared else None


def _common_type(a: Raster, b: Raster) -> np.dtype[np.generic]:
    shared = _shared_range(a, b)
    are_two_ranges = shared is None and (a.data_range or b.data_range)
    if needs_conversion(b, a) or are_two_ranges or a.exact is not None or b.exact is not None:
        return np.dtype(np.float64)
    first, second = a.pixels.dtype, b.pixels.dtype
    wider = np.promote_types(first, second)
    # A missing alpha is filled with white, so the dtype must be able to hold white.
    holds_white = shared is None or (shared[1] % 1 == 0 and 0 < shared[1] <= full_scale(wider))
    if (first.kind == second.kind == "u" and holds_white) or first == second == np.float64:
        return wider
    # Integers are rounded as float32 would round them, so that x equals x / 255.
    return np.dtype(np.float32)


def _rescaled(image: Raster, values: Pixels, dtype: np.dtype[np.generic]) -> Pixels:
    """Converts values to `dtype`, with black at 0 and white at the full scale of that dtype."""
    if dtype.kind == "f":
        return unit_values(image, values, dtype)
    return values if values.dtype == dtype else np.multiply(values, 65535 // 255, dtype=np.uint16)


def _retyped(values: Pixels, dtype: np.dtype[np.generic]) -> Pixels:
    is_half = values.dtype == np.float16
    return unit_floats(values, dtype) if is_half else values.astype(dtype, copy=False)


def blocks(a: Raster, b: Raster, selection: MeasuredArea) -> Iterator[Block]:
    """Yields the blocks, with B in A's space, size and alpha convention. No block is empty."""
    dtype, channels = _common_type(a, b), common_channels(a, b)
    columns, is_converted = selection.columns, needs_conversion(b, a)
    size = (a.width, a.height)
    block_pixels = _WIDE_BLOCK if dtype == np.float64 else _BLOCK

    shared = _shared_range(a, b)
    black_and_white = shared or (0, full_scale(dtype))
    is_rescaled = not shared and not is_converted and bool(a.data_range or b.data_range)
    if shared:
        a, b = (x if x.exact is None else replace(x, pixels=x.exact) for x in (a, b))

    def counted(image: Raster, rows: slice, indices: NDArray[np.intp] | None) -> Pixels:
        if is_converted and image is b:
            stored = rgba_rows(image, rows, like=a, dtype=dtype)
        else:
            stored = stored_rows(image, rows, size)
        flat = stored[:, columns].reshape(-1, stored.shape[2])
        return flat if indices is None else flat.take(indices, axis=0)

    def alike(image: Raster, values: Pixels) -> Pixels:
        if shared:
            values = _retyped(values, dtype)
        elif not (is_converted and image is b):
            values = _rescaled(image, values, dtype)
        return np.ascontiguousarray(with_channels(values, channels, black_and_white[1]))

    for rows in row_blocks(selection.rows.start, selection.rows.stop, a.width, block_pixels):
        flags = selection.counted(rows)
        indices = None if flags is None or flags.all() else np.flatnonzero(flags)
        if indices is not None and not len(indices):
            continue
        stored = counted(a, rows, indices), counted(b, rows, indices)
        one, other = alike(a, stored[0]), alike(b, stored[1])
        if is_rescaled:
            other = _without_rounding_errors(one, other)
        elif all(x.dtype.kind in "iu" and x.itemsize == 8 for x in stored):
            are_unequal = np.not_equal(*(with_channels(x, channels, 1) for x in stored))
            other = _kept_apart(one, other, are_unequal)
        width = columns.stop - columns.start
        yield Block(one, other, columns.start, rows.start, width, indices, black_and_white)


def _without_rounding_errors(a: Pixels, b: Pixels) -> Pixels:
    """B, with A's value wherever the two differ only by float32 rounding.

    Such differences come from a change of range, as in x / 127.5 - 1.
    """
    with np.errstate(all="ignore"):
        return np.where(np.abs(b - a) <= _ROUNDING_AT_WHITE, a, b)


def _kept_apart(a: Pixels, b: Pixels, are_unequal: NDArray[np.bool_]) -> Pixels:
    """B, moved by the smallest step wherever float64 rounded two different 64-bit ids to one."""
    is_merged = are_unequal & (a == b) & (np.abs(a) >= _EXACT_IN_FLOAT64)
    return np.where(is_merged, np.nextafter(b, np.inf), b)


def absolute_errors(block: Block, *, in_float32: bool = False) -> Pixels:
    """|b - a|, exact for integers and in float64 otherwise; NaN or infinite where either is.

    The result is valid until this thread's next call.
    """
    a, b = block.a, block.b
    is_as_stored = a.dtype.kind == "u" or in_float32
    errors = scratch("errors", a.shape, a.dtype if is_as_stored else np.float64)
    if a.dtype.kind == "u":
        np.maximum(a, b, out=errors)
        errors -= np.minimum(a, b, out=scratch("terms", a.shape, a.dtype))
        return errors
    if a.dtype == errors.dtype:
        np.subtract(b, a, out=errors)
    else:  # Converting first is twice as fast as letting the subtraction convert.
        widened = scratch("terms", a.shape, errors.dtype)
        errors[:], widened[:] = b, a
        errors -= widened
    return np.abs(errors, out=errors)


def settle_nonfinite(block: Block, errors: Pixels) -> NDArray[np.bool_]:
    """Sets errors to 0 where non-finite values match, and to infinity where they do not.

    Returns a mask of the non-finite samples.
    """
    where: NDArray[np.bool_] = ~(np.isfinite(block.a) & np.isfinite(block.b))
    a, b = block.a[where], block.b[where]
    errors[where] = np.where((a == b) | (np.isnan(a) & np.isnan(b)), 0, np.inf)
    return where
