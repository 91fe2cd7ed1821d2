"""Which parts of the images the figure enlarges."""

import operator
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...images.option_error import OptionError
from ...images.plain import plain
from ...images.raster import Pixels
from ...measuring.area import lies_within

MOST_CROPS = 8
# Papers enlarge crops of about 40 x 30 to 128 x 96 pixels.
_SMALLEST, _LARGEST = 10, 32
_SIDE_PER_STEP = 48
# A crop close to another mostly shows the same thing again.
_NEARBY_WEIGHT = 0.75


class Crop(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def checked_crops(given: Any, width: int, height: int) -> int | list[Crop]:
    rule = f"give a count from 1 to {MOST_CROPS}, or a list of that many (x, y, width, height)"
    try:
        if not isinstance(plain(given), Iterable):
            count = operator.index(plain(given))
            if isinstance(given, bool) or not 1 <= count <= MOST_CROPS:
                raise TypeError
            return count
        crops = [Crop(*map(operator.index, crop)) for crop in given]
    except TypeError:
        raise OptionError("crops", given, rule) from None
    if not 1 <= len(crops) <= MOST_CROPS:
        raise OptionError("crops", given, rule)
    for crop in crops:
        if not lies_within(crop, width, height):
            raise OptionError("crops", tuple(crop), f"it must lie within {width} x {height}")
    return crops


def disagreement(pictures: Iterable[Pixels]) -> Pixels:
    """H x W: the standard deviation among 8-bit pictures, which are read one at a time."""
    count = 0
    sums: Any = 0
    squares: Any = 0
    for picture in pictures:
        values = picture.astype(np.int64)
        count, sums, squares = count + 1, sums + values, squares + values * values
    return np.asarray(np.sqrt((count * squares - sums * sums).sum(axis=2)) / count)


def _window_sums(values: Pixels, length: int) -> Pixels:
    """Sums windows down the columns. The middle weighs most, so a crop centres on a detail."""
    for run in (length // 2 + 1, length - length // 2):
        totals = np.cumsum(np.pad(values, [(1, 0), (0, 0)]), axis=0)
        values = totals[run:] - totals[:-run]
    return values


def _best_places(
    interest: Pixels, count: int, size: tuple[int, int], taken: Sequence[Crop]
) -> list[Crop] | None:
    width, height = size
    scores = _window_sums(_window_sums(interest, height).T, width).T.copy()
    gap = min(size) // 8  # The gap keeps the outlines of two crops apart.
    crops: list[Crop] = []
    while len(crops) < count:
        if len(crops) < len(taken):
            crop = taken[len(crops)]
        elif np.isnan(scores).all():
            return None
        else:
            y, x = np.unravel_index(np.nanargmax(scores), scores.shape)
            crop = Crop(int(x), int(y), width, height)
        crops.append(crop)
        for reach, factor in ((max(size), _NEARBY_WEIGHT), (gap, np.nan)):
            rows = slice(max(crop.y - height - reach + 1, 0), crop.y + crop.height + reach)
            scores[rows, max(crop.x - width - reach + 1, 0) : crop.x + crop.width + reach] *= factor
    return crops


def chosen_crops(interest: Pixels, count: int, first: Crop | None) -> list[Crop]:
    """Chooses separate crops where `interest` is highest. They have `first`'s size if they fit."""
    rows, columns = interest.shape
    step = min(max(max(rows, columns) // _SIDE_PER_STEP, _SMALLEST), _LARGEST)
    width, height = first[2:] if first else (4 * step, 3 * step)
    share = 1.0 if first else min(1, columns / 2 / width, rows / 2 / height)
    while True:
        size = max(1, round(share * width)), max(1, round(share * height))
        if crops := _best_places(interest, count, size, [first] if first else []):
            return crops
        if size == (1, 1):
            beside = " with the widget's region as the first" if first else ""
            raise OptionError(
                "crops", count, f"that many crops do not fit in {columns} x {rows}{beside}"
            )
        share *= 0.75
