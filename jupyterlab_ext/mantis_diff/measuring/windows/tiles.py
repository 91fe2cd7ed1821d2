"""Cutting a pair of images into overlapping tiles that fit in the CPU's cache."""

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...images.raster import Pixels
from ..area import Flags
from ..scratch import scratch
from .blur import MULTIPLE

Edge = Literal["symmetric", "edge"]
"""What lies outside the image, as `numpy.pad` names it."""

_HEIGHT, _WIDTH = 128, 256


class Span(NamedTuple):
    """A tile's extent along one axis."""

    own: slice
    """The image's pixels that the tile gives values for."""
    read: slice
    """The `own` pixels and the margin around them."""
    placed: slice
    """Where `read` lies in the tile."""
    size: int
    outside: NDArray[np.intp]
    """The places in the tile that lie outside the image."""
    copied: NDArray[np.intp]
    """The places in the tile that `outside` is copied from."""


@lru_cache(maxsize=32)
def _spans(length: int, longest: int, radius: int, edge: Edge) -> list[Span]:
    count = -(-length // longest)
    step = MULTIPLE * -(-length // (count * MULTIPLE))
    spans = []
    for start in range(0, length, step):
        stop = min(start + step, length)
        first, size = start - radius, stop - start + (start - stop) % MULTIPLE + 2 * radius
        low, high = max(first, 0), min(first + size, length)
        outside = np.array([*range(first, low), *range(high, first + size)], np.intp)
        sources = outside
        if edge == "symmetric":
            turned = outside % (2 * length)
            sources = np.minimum(turned, 2 * length - 1 - turned)
        copied = np.minimum(np.maximum(sources, low), high - 1) - first
        placed = slice(low - first, high - first)
        spans.append(
            Span(slice(start, stop), slice(low, high), placed, size, outside - first, copied)
        )
    return spans


def mend(both: Pixels) -> Flags:
    """Replaces each non-finite sample with the other image's value, or with 0.

    This stops it from spreading to its neighbours. A and B lie along the first axis. Returns a mask
    of the replaced samples.
    """
    spoilt: Flags = ~np.isfinite(both)
    if spoilt.any():
        both[spoilt] = 0
        both[spoilt] = both[::-1][spoilt]
    return spoilt


class Tile(NamedTuple):
    rows: Span
    columns: Span
    radius: int

    @property
    def own(self) -> tuple[slice, slice]:
        return self.rows.own, self.columns.own

    @property
    def shape(self) -> tuple[int, int]:
        """The height and width, with the margin."""
        return self.rows.size, self.columns.size

    def fill(self, both: Pixels, a: Pixels, b: Pixels) -> None:
        """Copies the tile from two H x W x C images into `both`, which is 2 x H x W x C."""
        rows, columns = self.rows, self.columns
        both[0, rows.placed, columns.placed] = a[rows.read, columns.read]
        both[1, rows.placed, columns.placed] = b[rows.read, columns.read]
        if len(columns.outside):
            both[:, :, columns.outside] = both[:, :, columns.copied]
        if len(rows.outside):
            both[:, rows.outside] = both[:, rows.copied]

    def read(self, a: Pixels, b: Pixels) -> Pixels:
        """2 x C x H x W float32 planes, from two H x W x C images."""
        planes = scratch("tile", (2, a.shape[2], *self.shape), np.float32)
        self.fill(planes.transpose(0, 2, 3, 1), a, b)
        return planes

    def trimmed(self, filtered: Pixels) -> Pixels:
        """Crops to the tile's own pixels. A filter's output is rounded up, so it may have more."""
        rows, columns = self.own
        return filtered[..., : rows.stop - rows.start, : columns.stop - columns.start]

    def mend(self, planes: Pixels) -> Flags:
        """Runs `mend` on the planes, and returns a mask of the tile's own pixels that changed."""
        spoilt = np.asarray(mend(planes).any(axis=(0, 1)))
        return self.trimmed(spoilt[self.radius :, self.radius :])


def tiles(height: int, width: int, radius: int, edge: Edge) -> list[Tile]:
    # A wide window needs a tall tile. Otherwise most of the work would be spent on the margin.
    rows = _spans(height, max(_HEIGHT, 8 * radius), radius, edge)
    columns = _spans(width, _WIDTH, radius, edge)
    return [Tile(down, across, radius) for down in rows for across in columns]
