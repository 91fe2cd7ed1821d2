"""`data_range`: which stored values are black and white."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from .color.space import SRGB, Floats
from .option_error import OptionError
from .plain import plain
from .raster import DataRange, Pixels, Raster, full_scale

RangeOption = float | tuple[float, float] | None
GUESSED_SCALE_ENDING = " Pass data_range= for another scale."
"""The end of each note about a guessed scale. Such notes are dropped when a range is given."""
RANGE_RULE = "the value of white, or (black, white) with black the lower, as finite numbers"

_FLOAT32 = np.finfo(np.float32)


def checked_range(given: Any) -> DataRange | None:
    """Returns (black, white). Both, and their difference, must fit in a shader's float32."""
    if (value := plain(given)) is None:
        return None
    ends = [plain(end) for end in value] if isinstance(value, list | tuple) else [0, value]
    if len(ends) == 2 and all(isinstance(end, Real) and not isinstance(end, bool) for end in ends):
        black, white = (float(end) if abs(end) <= float(_FLOAT32.max) else math.nan for end in ends)
        if float(_FLOAT32.tiny) <= white - black <= 1 / float(_FLOAT32.tiny):
            return black, white
    raise OptionError("data_range", given, f"it must be {RANGE_RULE}")


def with_range(raster: Raster, data_range: DataRange) -> Raster:
    """Gives the raster a range. It is then taken as sRGB, unless its space was stated."""
    return replace(
        raster,
        data_range=data_range,
        space=SRGB if raster.space_source == "assumed" else raster.space,
        adopts_space=False,
        is_depth_guessed=False,
        notes=tuple(note for note in raster.notes if not note.endswith(GUESSED_SCALE_ENDING)),
        before_pair_range=None,
    )


def takes_pair_range(raster: Raster) -> bool:
    """Whether a pair's range applies. It does unless the image is uint8 or has its own range."""
    is_plain_uint8 = raster.pixels.dtype == np.uint8
    return raster.is_depth_guessed or not (is_plain_uint8 or raster.data_range)


def with_pair_range(raster: Raster, data_range: DataRange | None) -> Raster:
    """Applies a pair's range, in place of any earlier one. None removes the earlier one."""
    if raster.before_pair_range and raster.data_range == data_range:
        return raster
    own = raster.before_pair_range or raster
    if data_range is None or not takes_pair_range(own):
        return own
    return replace(with_range(own, data_range), before_pair_range=own)


def to_unit(stored: Pixels, black_and_white: DataRange) -> Floats:
    """Float64 values with black at 0 and white at 1."""
    black, white = black_and_white
    with np.errstate(all="ignore"):
        if black == 0:
            return np.asarray(np.divide(stored, white, dtype=np.float64))
        values = np.subtract(stored, black, dtype=np.float64)
        return np.asarray(np.divide(values, white - black, out=values))


def as_stored_in(image: Raster | None, picture: Pixels) -> Pixels:
    """Converts a shader's output to the image's range and dtype, if the image has a range."""
    if image is None or image.data_range is None:
        return picture
    (black, white), dtype = image.data_range, image.pixels.dtype
    with np.errstate(all="ignore"):
        values = np.multiply(picture, (white - black) / full_scale(picture.dtype), dtype=np.float32)
        values += black
        if dtype.kind == "u":
            values = np.rint(np.nan_to_num(values).clip(0, full_scale(dtype)))
        return np.asarray(values, dtype)
