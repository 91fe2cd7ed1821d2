"""Walking a pair of images in blocks that are small enough to stay in the CPU's cache."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..errors import ImageError
from ..images.pairing import (
    needs_conversion,
    rgba_rows,
    row_blocks,
    stored_rows,
    unit_floats,
    with_channels,
)
from ..images.raster import Pixels, Raster
from .area import MeasuredArea

# Pixels. Smaller blocks spend their time in Python, and larger ones outgrow the cache.
_BLOCK = 1 << 17
_WIDE_BLOCK = 1 << 15


@dataclass(frozen=True)
class Block:
    """The counted pixels of some rows. `a` and `b` are N x C, of one dtype and one space."""

    a: Pixels
    b: Pixels
    left: int
    top: int
    width: int
    indices: NDArray[np.intp] | None
    """Where the N pixels lie in the rows, if a mask left some out."""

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
    """The fewest channels that hold both images."""
    if needs_conversion(b, a):
        return 4
    counts = (a.pixels.shape[2], b.pixels.shape[2])
    return (3 if max(counts) > 2 else 1) + any(count % 2 == 0 for count in counts)


def _common_type(a: Raster, b: Raster) -> np.dtype[np.generic]:
    if needs_conversion(b, a):
        return np.dtype(np.float64)
    first, second = a.pixels.dtype, b.pixels.dtype
    if first.kind == second.kind == "u" or first == second == np.float64:
        return np.promote_types(first, second)
    # Integers are rounded as float32 would round them, so that x equals x / 255.
    return np.dtype(np.float32)


def _widen(values: Pixels, dtype: np.dtype[np.generic]) -> Pixels:
    if values.dtype == dtype:
        return values
    if dtype.kind == "f":
        return unit_floats(values, dtype)
    return np.asarray(np.multiply(values, 65535 // 255, dtype=np.uint16))


def blocks(a: Raster, b: Raster, selection: MeasuredArea) -> Iterator[Block]:
    """B comes in A's space, size and alpha convention. No block is empty."""
    dtype, channels = _common_type(a, b), common_channels(a, b)
    columns, is_converted = selection.columns, needs_conversion(b, a)
    size = (a.width, a.height)
    block_pixels = _WIDE_BLOCK if dtype == np.float64 else _BLOCK

    def values(image: Raster, rows: slice, indices: NDArray[np.intp] | None) -> Pixels:
        if is_converted and image is b:
            stored = rgba_rows(image, rows, like=a, dtype=dtype)
        else:
            stored = stored_rows(image, rows, size)
        flat = stored[:, columns].reshape(-1, stored.shape[2])
        counted = flat if indices is None else flat.take(indices, axis=0)
        return np.ascontiguousarray(with_channels(_widen(counted, dtype), channels))

    for rows in row_blocks(selection.rows.start, selection.rows.stop, a.width, block_pixels):
        flags = selection.counted(rows)
        indices = None if flags is None or flags.all() else np.flatnonzero(flags)
        if indices is None or len(indices):
            pixels = (values(a, rows, indices), values(b, rows, indices))
            yield Block(*pixels, columns.start, rows.start, columns.stop - columns.start, indices)


def absolute_errors(block: Block, *, in_float32: bool = False) -> Pixels:
    """|b - a|, exact for integers and in float64 otherwise; NaN or infinite where either is."""
    errors: Pixels
    if block.a.dtype.kind == "u":
        errors = np.maximum(block.a, block.b)
        errors -= np.minimum(block.a, block.b)
        return errors
    if in_float32:
        errors = block.b - block.a
    else:
        errors = block.b.astype(np.float64)
        errors -= block.a
    return np.abs(errors, out=errors)


def settle_nonfinite(block: Block, errors: Pixels) -> NDArray[np.bool_]:
    """Makes errors 0 where non-finite values match, else infinite, and returns where they are."""
    where: NDArray[np.bool_] = ~(np.isfinite(block.a) & np.isfinite(block.b))
    a, b = block.a[where], block.b[where]
    errors[where] = np.where((a == b) | (np.isnan(a) & np.isnan(b)), 0, np.inf)
    return where
