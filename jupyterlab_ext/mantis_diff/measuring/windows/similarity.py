"""SSIM in NumPy. src/plan/maps/ssim.wgsl is the same for a GPU, and a test holds them together."""

import math
from collections.abc import Callable

import numpy as np

from ...images.raster import Pixels, full_scale
from ...parallel import for_each
from ..definition import Map
from .blur import Filter
from .scratch import scratch
from .tiles import Tile, tiles

RADIUS = 5
_SIGMA = 1.5
_C1, _C2 = 0.01**2, 0.03**2
# A variance is a small difference of two large sums. Over a wider range, it needs float64.
_FLOAT32_RANGE = 1.25

_BELL = np.exp(-0.5 * (np.arange(-RADIUS, RADIUS + 1) / _SIGMA) ** 2)
_WINDOWS = {size: Filter((_BELL / _BELL.sum()).astype(f"f{size}")) for size in (4, 8)}


def _terms(planes: Pixels, low: float, high: float, white: float) -> Pixels:
    """The luminance term and the contrast-structure term, each C x H x W.

    The moments are of a + b and b - a, about the middle of the range. That takes four blurs where
    a and b take five, and gives exactly 1 for equal images.
    """
    is_wide = high - low > _FLOAT32_RANGE * white
    moments = scratch("moments", (2, *planes.shape), np.float64 if is_wide else np.float32)
    middle = 0.0 if is_wide else float(np.float32(low / 2 + high / 2))
    centred = np.subtract(planes, middle, out=moments[1])
    np.add(centred[0], centred[1], out=moments[0, 0])
    np.subtract(centred[1], centred[0], out=moments[0, 1])
    np.square(moments[0], out=moments[1])

    blurred = _WINDOWS[moments.itemsize].both(moments, "moments")
    means, variances = blurred
    spare = scratch("halfway", means.shape, means.dtype)
    variances -= np.square(means, out=spare)
    if is_wide:
        np.maximum(variances, 0, out=variances)
    means[0] += 2 * middle if abs(middle) < 1e18 else 1e18  # Any larger square would overflow.
    np.square(means, out=means)

    of_sum, of_difference = blurred[:, 0], blurred[:, 1]
    of_sum[0] += 2 * _C1 * white**2
    of_sum[1] += 2 * _C2 * white**2
    terms: Pixels = np.subtract(of_sum, of_difference, out=spare)
    of_sum += of_difference
    terms /= of_sum
    return terms


def for_each_tile(a: Pixels, b: Pixels, take: Callable[[Tile, Pixels], None]) -> None:
    """Gives `take` each tile's two terms, NaN at pixels that are not finite, on several threads."""
    white = full_scale(a.dtype)

    def measure(tile: Tile) -> None:
        planes, spoilt = tile.read(a, b), None
        low, high = (0, white) if a.dtype.kind == "u" else (planes.min(), planes.max())
        if not (math.isfinite(low) and math.isfinite(high)):
            spoilt = tile.mend(planes)
            low, high = planes.min(), planes.max()
        terms = tile.trimmed(_terms(planes, float(low), float(high), white))
        if spoilt is not None:
            terms[..., spoilt] = np.nan
        take(tile, terms)

    for_each(measure, tiles(a.shape[0], a.shape[1], RADIUS, "symmetric"))


def ssim_map(a: Pixels, b: Pixels) -> Map:
    """The mean over the channels of two H x W x C images of one dtype."""
    values = np.empty(a.shape[:2], np.float32)

    def take(tile: Tile, terms: Pixels) -> None:
        np.divide(np.einsum("cyx,cyx->yx", *terms), terms.shape[1], out=values[tile.own])

    for_each_tile(a, b, take)
    return values
