"""What `detect_bias` finds, and how a notebook shows it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..images.raster import Pixels, Raster
from .tile_tests import TileTests


def _percent(share: float, sign: str = "") -> str:
    return f"{100 * share:{sign}.3g}%"


@dataclass(frozen=True, eq=False, repr=False)
class BiasResult:
    """The result of `detect_bias`. Print it, or show it in a notebook, for a summary."""

    biased: bool
    """Whether `p_value` is below the significance."""
    p_value: float
    """The p-value of the whole test. It is already corrected for the number of tiles."""
    bias: Pixels
    """H x W x 3: B's mean minus A's, in linear light."""
    z: Pixels
    """H x W x 3: for each pixel's 8 x 8 tile, the bias in standard errors."""
    variance_ratio: float
    """The variance of a run of B divided by that of a run of A, each summed over the pixels."""
    relative_bias: float
    """The bias as a fraction of the whole image's light."""
    interval: tuple[float, float]
    """The confidence interval of `relative_bias`, at a level of 1 - significance."""
    detectable: float
    """The smallest relative bias over a wide area that these runs find four times in five."""
    notes: tuple[str, ...]
    _significance: float
    _counts: tuple[int, int]
    _detectable_in_tile: float
    _tests: Sequence[TileTests]
    _first: Raster

    def __bool__(self) -> bool:
        raise TypeError("A result is neither true nor false. Check its attribute `biased`.")

    def _place_of_bias(self) -> list[str]:
        """A sentence about the smallest tiles that were rejected, unless they are everywhere."""
        for test in self._tests:
            is_rejected = test.tiling.spread(test.rejected)
            if is_rejected.any():
                rows, columns = (np.flatnonzero(is_rejected.any(axis=axis)) for axis in (1, 0))
                width, height = np.ptp(columns) + 1, np.ptp(rows) + 1
                place = f"{width} x {height} pixels at ({columns[0]}, {rows[0]})"
                is_local = width * height < is_rejected.size / 2
                return [f"The bias is clearest within the {place}."] if is_local else []
        return []

    def _lines(self) -> list[str]:
        verdict = "B is biased against A" if self.biased else "No bias was found"
        low, high = (_percent(end, "+") for end in self.interval)
        confidence = f"{100 * (1 - self._significance):g}%"
        counts = " and ".join(map(str, self._counts))
        lines = [
            f"{verdict} (p = {self.p_value:.2g}, from {counts} runs).",
            *self._place_of_bias(),
            "Over the whole image, B's light differs from A's by "
            f"{_percent(self.relative_bias, '+')} ({confidence} interval: {low} to {high}).",
            f"These runs can find a bias of {_percent(self.detectable)} over a wide area, "
            f"and of {_percent(self._detectable_in_tile)} in one small tile.",
        ]
        if self._counts[0] > 1:
            ratio = f"{self.variance_ratio:#.3g}".rstrip(".")
            lines.append(f"A run of B has {ratio} times the variance of a run of A.")
        return [*lines, *self.notes]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        from .z_map import result_html

        return result_html(self._lines(), self._tests, self._first)
