"""Resizing along one axis: which of the old pixels each new pixel covers."""

import math
from collections.abc import Iterator

import numpy as np

from ...images.color.space import Floats
from ...images.raster import Pixels


def _shares(length: int, count: int) -> tuple[Pixels, Floats]:
    """For each new pixel: the first old pixel that it covers, and the weights from there on."""
    # Work in whole units of 1 / count, so that rounding cannot add a sliver of a neighbour.
    low = np.arange(count, dtype=np.int64)[:, None] * length
    first = low // count
    starts = (first + np.arange(-(-length // count) + 1)) * count
    overlaps = np.minimum(starts + count, low + length) - np.maximum(starts, low)
    return first[:, 0], (overlaps.clip(0) / length).astype(np.float32)


def spans(length: int, count: int) -> Iterator[tuple[int, Floats]]:
    """For each pixel of a reduced image: the first old pixel that it covers, and their weights."""
    for first, shares in zip(*_shares(length, count), strict=True):
        yield int(first), shares[shares > 0]


def combined(values: Pixels, axis: int, count: int, combine: np.ufunc) -> Pixels:
    """Resizes an axis to `count`.

    Magnifying takes the nearest pixel. Reducing combines all the pixels that each new one covers:
    `np.add` gives their mean, and `np.maximum` the largest.
    """
    length = values.shape[axis]
    if count >= length:
        return np.asarray(values.take((2 * np.arange(count) + 1) * length // (2 * count), axis))
    first, shares = _shares(length, count)
    # NumPy broadcasts slowly along a short last axis, so the factors are repeated along it.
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
