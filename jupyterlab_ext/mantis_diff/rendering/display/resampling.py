"""Which pixels of an image a pixel of another size covers, along one axis."""

import math
from collections.abc import Iterator

import numpy as np

from ...images.color.space import Floats
from ...images.raster import Pixels


def _shares(length: int, count: int) -> tuple[Pixels, Floats]:
    """For each of `count` pixels: the first that it covers, and its share of each from there on."""
    # In whole units of 1 / count, so that no rounding adds a sliver of a neighbour.
    low = np.arange(count, dtype=np.int64)[:, None] * length
    first = low // count
    starts = (first + np.arange(-(-length // count) + 1)) * count
    overlaps = np.minimum(starts + count, low + length) - np.maximum(starts, low)
    return first[:, 0], (overlaps.clip(0) / length).astype(np.float32)


def spans(length: int, count: int) -> Iterator[tuple[int, Floats]]:
    """For reducing: each new pixel's first pixel, and the weights of all that it covers."""
    for first, shares in zip(*_shares(length, count), strict=True):
        yield int(first), shares[shares > 0]


def combined(values: Pixels, axis: int, count: int, combine: np.ufunc) -> Pixels:
    """To `count` along an axis: the nearest when magnifying, and else all that each covers.

    `np.add` gives their mean, and `np.maximum` the largest.
    """
    length = values.shape[axis]
    if count >= length:
        return np.asarray(values.take((2 * np.arange(count) + 1) * length // (2 * count), axis))
    first, shares = _shares(length, count)
    # NumPy is slow to repeat a factor along a short last axis, so the factors get that axis too.
    trailing = values.shape[axis + 1 :] if axis else (1,) * (values.ndim - 1)

    def part(step: int) -> Pixels:
        taken: Pixels = values.take(first + step * (shares[:, step] > 0), axis)
        if combine is np.add:
            taken *= shares[:, step].repeat(math.prod(trailing)).reshape(count, *trailing)
        return taken

    result = part(0)
    for step in np.flatnonzero(shares.any(axis=0))[1:]:
        combine(result, part(int(step)), out=result)
    return result
