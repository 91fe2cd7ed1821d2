"""Running sums over one side's runs: for each pixel, and for tiles of several sizes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

_SMALLEST_TILE = 8
_GROWTH = 4


class Tiling(NamedTuple):
    """The edges of the tiles, in pixels. Tiles have similar sizes, so the last is never thin."""

    rows: NDArray[np.intp]
    columns: NDArray[np.intp]

    @property
    def areas(self) -> Values:
        return np.outer(np.diff(self.rows), np.diff(self.columns))[..., None].astype(np.float64)

    def sums(self, values: Values, finer: "Tiling | None" = None) -> Values:
        """Sums `values` over each tile. They are one per pixel, or one per tile of `finer`."""
        for axis, edges in enumerate(self):
            starts = edges[:-1] if finer is None else np.searchsorted(finer[axis], edges[:-1])
            values = np.add.reduceat(values, starts, axis)
        return values

    def spread(self, tiles: NDArray[np.generic]) -> NDArray[np.generic]:
        """Repeats each tile's value over all of its pixels."""
        return tiles.repeat(np.diff(self.rows), 0).repeat(np.diff(self.columns), 1)


def _every(edges: NDArray[np.intp], step: int) -> NDArray[np.intp]:
    count = max(1, round((len(edges) - 1) / step))
    return edges[np.linspace(0, len(edges) - 1, count + 1).round().astype(np.intp)]


def tilings_of(height: int, width: int) -> list[Tiling]:
    """Tilings from the smallest tiles to the whole image. Each tile joins whole finer tiles."""
    tilings = [Tiling(*(_every(np.arange(side + 1), _SMALLEST_TILE) for side in (height, width)))]
    while tilings[-1].areas.size > 1:
        tilings.append(Tiling(*(_every(edges, _GROWTH) for edges in tilings[-1])))
    return tilings


class Moments:
    """A running mean and variance by Welford's method, which stays precise for small noise."""

    def __init__(self) -> None:
        self.count = 0
        self.mean: Values = np.zeros(())
        self._squares: Values = np.zeros(())

    def add(self, values: Values) -> None:
        self.count += 1
        step = values - self.mean
        self.mean = self.mean + step / self.count
        self._squares = self._squares + step * (values - self.mean)

    @property
    def variance(self) -> Values:
        """The variance of one run. It is zero if there is only one, which is taken as exact."""
        return self._squares / max(1, self.count - 1)


class RunSums:
    def __init__(self, tilings: Sequence[Tiling]) -> None:
        self.tilings = tilings
        self.pixels = Moments()
        self.tiles = [Moments() for _ in tilings]
        """The sums for each tile and channel. They are NaN where a run has a NaN or infinity."""
        self.whole = Moments()
        """The sum over all pixels and channels, with NaN and infinity as 0."""

    def add(self, light: Values) -> None:
        is_finite = np.isfinite(light)
        values, finer = np.where(is_finite, light, np.nan), None
        self.pixels.add(values)
        self.whole.add(np.asarray(light.sum(where=is_finite)))
        for tiling, moments in zip(self.tilings, self.tiles, strict=True):
            values, finer = tiling.sums(values, finer), tiling
            moments.add(values)
