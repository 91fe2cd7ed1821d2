"""Which pixels count: a region, a mask and a border."""

import operator
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import ImageError
from ..images.arrays import to_numpy
from ..images.image import Image, loose_raster_of
from ..images.option_error import OptionError
from ..images.pairing import row_blocks
from ..images.pillow import is_pillow_image
from ..images.raster import Pixels, Raster

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class MeasuredArea:
    rows: slice
    columns: slice
    mask: Pixels | None
    """H x W x C for the whole image, as it was given. It is made boolean one block at a time."""

    def counted(self, rows: slice) -> Flags | None:
        """Where the mask is neither black nor transparent, in these rows of the region."""
        if self.mask is None:
            return None
        nonzero = self.mask[rows, self.columns] != 0
        channels = nonzero.shape[2]
        flags: Flags = nonzero[..., 0]
        if channels > 2:
            flags = flags | nonzero[..., 1] | nonzero[..., 2]
        return flags if channels % 2 else flags & nonzero[..., -1]

    def is_empty(self) -> bool:
        runs = row_blocks(self.rows.start, self.rows.stop, self.columns.stop - self.columns.start)
        return not any(flags is None or flags.any() for flags in map(self.counted, runs))

    def over(self, image: Raster) -> Flags | None:
        """H x W, true where pixels count; None if all do."""
        whole = (slice(0, image.height), slice(0, image.width))
        if self.mask is None and (self.rows, self.columns) == whole:
            return None
        flags = np.zeros((image.height, image.width), np.bool_)
        flags[self.rows, self.columns] = True if self.mask is None else self.counted(self.rows)
        return flags


def lies_within(region: Sequence[int], image_width: int, image_height: int) -> bool:
    """Whether an (x, y, width, height) covers some pixels, and none outside the image."""
    x, y, width, height = region
    return 0 <= x < x + width <= image_width and 0 <= y < y + height <= image_height


def _window(image: Raster, region: Any) -> tuple[slice, slice]:
    if region is None:
        return slice(0, image.height), slice(0, image.width)
    try:
        x, y, width, height = map(operator.index, region)
    except (TypeError, ValueError):
        raise OptionError("region", region, "give four integers, (x, y, width, height)") from None
    if not lies_within((x, y, width, height), image.width, image.height):
        rule = f"(x, y, width, height) must cover pixels within {image.width} x {image.height}"
        raise OptionError("region", region, rule)
    return slice(y, y + height), slice(x, x + width)


def _mask(image: Raster, source: Any) -> Pixels:
    is_file = isinstance(source, str | os.PathLike | bytes | Image) or hasattr(source, "read")
    if is_file or is_pillow_image(source):
        mask = loose_raster_of(source).pixels
    else:
        mask = to_numpy(source)
    size = (image.height, image.width)
    if mask.shape in (size, (1, *size), (1, 1, *size)):
        mask = mask.reshape(*size, 1)
    if mask.ndim != 3 or mask.shape[:2] != size or not 1 <= mask.shape[2] <= 4:
        raise ImageError(
            f"The mask has shape {mask.shape}, but the images have {size} (height, width). "
            "Give a mask of that shape, true where pixels count."
        )
    if mask.dtype.kind not in "buif":
        raise OptionError("mask", mask.dtype, "it must hold booleans or numbers")
    return mask


def _within_border(image: Raster, window: tuple[slice, slice], border: int) -> tuple[slice, slice]:
    rows, columns = (
        slice(max(span.start, border), min(span.stop, length - border))
        for span, length in zip(window, (image.height, image.width), strict=True)
    )
    if rows.start >= rows.stop or columns.start >= columns.stop:
        is_whole = window == _window(image, None)
        what = f"{image.width} x {image.height} pixels" if is_whole else "the region"
        raise ImageError(f"A border of {border} leaves nothing of {what}. Make it narrower.")
    return rows, columns


def select(image: Raster, region: Any = None, mask: Any = None, border: int = 0) -> MeasuredArea:
    window = _within_border(image, _window(image, region), border)
    return MeasuredArea(*window, None if mask is None else _mask(image, mask))


def fits_mask(image: Raster, mask: Any) -> bool:
    try:
        select(image, mask=mask)
    except ImageError:
        return False
    return True
