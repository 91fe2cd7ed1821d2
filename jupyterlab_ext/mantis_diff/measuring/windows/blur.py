"""Separable filters as products with a banded matrix, which BLAS does faster than any NumPy loop.

Each product is small enough that BLAS starts no threads of its own.
"""

import numpy as np

from ...images.raster import Pixels
from .scratch import scratch

ROWS, COLUMNS = 8, 16
"""The rows or columns that one product gives. A filter's output size must be a multiple of them."""


def _band(taps: Pixels, outputs: int) -> Pixels:
    band = np.zeros((outputs, outputs + len(taps) - 1), taps.dtype)
    for index, row in enumerate(band):
        row[index : index + len(taps)] = taps
    return band


class Filter:
    """A separable filter for contiguous planes that have the same dtype as its taps.

    It drops the edges that it cannot fill. Each result is in the scratch array that `into` names.
    """

    def __init__(self, taps: Pixels) -> None:
        self._lost = len(taps) - 1
        self._down = _band(taps, ROWS)
        self._across = np.ascontiguousarray(_band(taps, COLUMNS).T)

    def down(self, planes: Pixels, into: str) -> Pixels:
        *leading, height, width = planes.shape
        *outer, row, item = planes.strides
        count = (height - self._lost) // ROWS
        shape, strides = (
            (*leading, count, ROWS + self._lost, width),
            (*outer, ROWS * row, row, item),
        )
        runs: Pixels = np.ndarray(shape, planes.dtype, planes, strides=strides)
        result = scratch(into, (*leading, count, ROWS, width), planes.dtype)
        np.matmul(self._down, runs, out=result)
        return result.reshape(*leading, -1, width)

    def across(self, planes: Pixels, into: str) -> Pixels:
        *leading, height, width = planes.shape
        *outer, row, item = planes.strides
        count = (width - self._lost) // COLUMNS
        shape = (*leading, count, height, COLUMNS + self._lost)
        runs: Pixels = np.ndarray(
            shape, planes.dtype, planes, strides=(*outer, COLUMNS * item, row, item)
        )
        result = scratch(into, (*leading, height, count, COLUMNS), planes.dtype)
        np.matmul(runs, self._across, out=result.swapaxes(-2, -3))
        return result.reshape(*leading, height, -1)

    def both(self, planes: Pixels, into: str) -> Pixels:
        """Filters down and then across. `into` may name the array that holds `planes`."""
        return self.across(self.down(planes, "halfway"), into)
