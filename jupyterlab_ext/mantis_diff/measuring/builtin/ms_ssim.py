"""Multi-scale SSIM (Wang, Simoncelli and Bovik, 2003), as pytorch-msssim computes it."""

import numpy as np

from ...errors import ImageError
from ...images.pairing import unit_floats
from ...images.raster import Pixels
from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair
from ..windows.similarity import RADIUS, for_each_tile
from ..windows.tiles import Tile, mend

_EXPONENTS = (0.0448, 0.2856, 0.3001, 0.2363, 0.1333)
"""The exponent of each scale, finest first."""
_SHORTEST_SIDE = 2 * RADIUS * 2 ** (len(_EXPONENTS) - 1) + 1
_METHOD = "MS-SSIM has five scales and an 11 x 11 Gaussian window of sigma 1.5"


def _halved(values: Pixels) -> Pixels:
    """The mean of each 2 x 2 square. A side of odd length is first padded with a leading zero."""
    height, width = values.shape[:2]
    quarters = unit_floats(values) * np.float32(0.25)
    if height % 2 or width % 2:
        quarters = np.pad(quarters, [(height % 2, 0), (width % 2, 0), (0, 0)])
    rows = quarters[::2] + quarters[1::2]
    return rows[:, ::2] + rows[:, 1::2]


def _channel_means(a: Pixels, b: Pixels, shares: Pixels, is_last: bool) -> Pixels:
    """The mean of each channel at one scale.

    Each window is weighted by the share of its centre pixel that counts. The margin counts only if
    nothing else does.
    """
    weights = np.pad(shares[RADIUS:-RADIUS, RADIUS:-RADIUS], RADIUS)
    weights = weights if weights.any() else shares
    sums: dict[tuple[int, int], Pixels] = {}

    def take(tile: Tile, terms: Pixels) -> None:
        values = (terms[0] * terms[1] if is_last else terms[1]) * weights[tile.own]
        sums[tile.rows.own.start, tile.columns.own.start] = values.sum(axis=(1, 2), dtype=float)

    for_each_tile(a, b, take)
    # Sum in a fixed order, so that the result does not depend on the threads' timing.
    return np.asarray(sum(sums[place] for place in sorted(sums)) / weights.sum(dtype=float))


def _ms_ssim(pair: MeasuredPair) -> Score:
    a, b = pair.colors
    height, width = a.shape[:2]
    if min(height, width) < _SHORTEST_SIDE:
        raise ImageError(
            f"ms_ssim needs more than {_SHORTEST_SIDE - 1} pixels a side for its five scales, and "
            f"{width} x {height} are measured. Use ssim for an image this small."
        )
    shares = np.ones((height, width), np.float32)
    if pair.counted is not None:
        shares *= pair.counted
    product = np.ones(1)
    with np.errstate(all="ignore"):
        if not all(np.isfinite(unit_floats(x)).all() for x in (a, b) if x.dtype.kind == "f"):
            both = np.array([a, b], np.float32)
            shares[mend(both).any(axis=(0, 3))] = 0
            a, b = both
        for scale, exponent in enumerate(_EXPONENTS):
            if scale:
                a, b, shares = _halved(a), _halved(b), _halved(shares[..., None])[..., 0]
            means = _channel_means(a, b, shares, is_last=scale == len(_EXPONENTS) - 1)
            product = product * np.maximum(means, 0) ** exponent
    return Score(float(product.mean()), method=_METHOD)


METRICS = (
    MetricDefinition(
        name="ms_ssim",
        title="MS-SSIM",
        description="Structural similarity over five scales; 1 for equal images",
        measure=_ms_ssim,
        higher_is_better=True,
        bounds=(0, 1),
        position=11,
    ),
)
