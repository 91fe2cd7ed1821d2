"""The tests of whether two sides' tiles have the same mean."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .student import chance_beyond, critical_value
from .sums import RunSums, Tiling, Values


class TileTests(NamedTuple):
    """The tests of one tiling. The arrays have a value for each tile and channel."""

    tiling: Tiling
    z: Values
    standard_error: Values
    """The standard error of the difference between A's and B's sums over the tile."""
    noisy_light: Values
    """The light summed over the tile, without small tiles that have no noise, as on a lamp."""
    critical: float
    """A tile is rejected if the absolute value of its z is above this."""
    p_value: float
    """The smallest p-value of any tile, corrected for the number of tests in all tilings."""

    @property
    def rejected(self) -> NDArray[np.bool_]:
        """For each tile, whether any of its channels is rejected."""
        return np.asarray((np.abs(self.z) > self.critical).any(-1))


def _around(variance: Values) -> Values:
    """The mean over each tile and its eight neighbours."""
    height, width, _ = variance.shape
    padded = np.pad(np.nan_to_num(variance), ((1, 1), (1, 1), (0, 0)), mode="symmetric")
    shifted = (padded[y : y + height, x : x + width] for y in range(3) for x in range(3))
    return sum(shifted, np.zeros(())) / 9


def _as_noisy_as_the_image(variance: Values, light: Values, is_noisy: NDArray[np.bool_]) -> Values:
    """The variance that each noisy tile would have at the image's average relative noise."""
    if not is_noisy.any():
        return np.zeros_like(light)
    # A tile that is almost black may be all noise, and says little about the others.
    weights = np.minimum(light[is_noisy], np.median(light[is_noisy]))
    share = np.average(variance[is_noisy] / light[is_noisy] ** 2, weights=weights)
    return np.where(is_noisy, share * light**2, 0)


def _cautious_variances(
    side: RunSums, light: Values, is_noisy: NDArray[np.bool_]
) -> Iterator[Values]:
    """Yields the variance of one run, for each tiling.

    If all runs happen to miss a rare bright path, they are too dark and also too similar to each
    other. That is the usual cause of a false alarm. So a tile's variance is raised to at least the
    estimates from its neighbours, from the whole image, and from the smaller tiles inside it.
    """
    least = _as_noisy_as_the_image(side.tiles[0].variance, light, is_noisy)
    finer = None
    for tiling, moments in zip(side.tilings, side.tiles, strict=True):
        least = tiling.sums(least, finer) if finer else np.maximum(least, _around(moments.variance))
        least, finer = np.maximum(least, moments.variance), tiling
        yield least


def freedom_of(a: RunSums, b: RunSums) -> int:
    """The degrees of freedom by Hsu's rule, which is safe even if the variances are unequal."""
    return min(count for count in (a.pixels.count, b.pixels.count) if count > 1) - 1


def tile_tests(
    a: RunSums, b: RunSums, significance: float, rounding: Callable[[Values], Values]
) -> list[TileTests]:
    """Tests every tiling. `rounding` gives the largest rounding error of a pixel's light."""
    tests, freedom = [], freedom_of(a, b)
    light = np.maximum(np.abs(a.tiles[0].mean), np.abs(b.tiles[0].mean))
    is_noisy = (a.tiles[0].variance + b.tiles[0].variance > 0) & (light > 0)
    variances = (_cautious_variances(side, light, is_noisy) for side in (a, b))
    for tiling, of_a, of_b, one, other in zip(a.tilings, a.tiles, b.tiles, *variances, strict=True):
        allowance = tiling.areas * rounding(np.abs(of_a.mean) / tiling.areas)
        difference = of_b.mean - of_a.mean
        excess = np.sign(difference) * np.maximum(np.abs(difference) - allowance, 0)
        error = np.sqrt(one / of_a.count + other / of_b.count)
        with np.errstate(divide="ignore", invalid="ignore"):
            z = np.where(excess == 0, 0, excess / error)
        # Bonferroni's correction: the significance is divided equally among the tilings, and then
        # among the tests of each tiling.
        count = z.size * len(a.tilings)
        largest = float(np.abs(z).max(initial=0, where=~np.isnan(z)))
        p_value = min(1.0, count * chance_beyond(largest, freedom))
        critical = critical_value(significance / count, freedom)
        noisy_light = tiling.sums(np.where(is_noisy, light, 0), a.tilings[0])
        tests.append(TileTests(tiling, z, error, noisy_light, critical, p_value))
    return tests
