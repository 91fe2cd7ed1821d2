"""Separable filters as products with a banded matrix, which BLAS does faster than any NumPy loop.

Each product is small enough that BLAS starts no threads of its own.
"""

import numpy as np

from ...images.raster import Pixels
from ..scratch import scratch

# The rows or columns that one product gives.
ROWS, COLUMNS = 8, 16
MULTIPLE = COLUMNS
"""The height and width of a filter's output must be multiples of this."""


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

    def both_turned(self, images: Pixels, into: str) -> Pixels:
        """Like `both`, but takes N x H x W x C images of even width, and gives N x W x C x H.

        The first product turns the images as it filters them. That separates their channels for
        free, and lets the second product use `down`, which is faster than `across`.
        """
        number, height, width, channels = images.shape
        image, row, _, item = images.strides
        count, half = (height - self._lost) // COLUMNS, width * channels // 2
        shape = (number, count, 2, half, COLUMNS + self._lost)
        strides = (image, COLUMNS * row, half * item, item, row)
        runs: Pixels = np.ndarray(shape, images.dtype, images, strides=strides)
        turned = scratch("halfway", (number, 2, half, count, COLUMNS), images.dtype)
        np.matmul(runs, self._across, out=turned.transpose(0, 3, 1, 2, 4))
        result = self.down(turned.reshape(number, width, -1), into)
        return result.reshape(number, width - self._lost, channels, -1)
