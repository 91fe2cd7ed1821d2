"""SSIM in NumPy. src/plan/maps/ssim.wgsl is the GPU version, and a test checks that they agree."""

import math
from collections.abc import Callable

import numpy as np

from ...images.raster import Pixels, full_scale
from ...parallel import for_each
from ..definition import Map
from ..scratch import scratch
from .blur import MULTIPLE, Filter
from .tiles import Tile, tiles

RADIUS = 5
_SIGMA = 1.5
_C1, _C2 = 0.01**2, 0.03**2
# A variance is a small difference of two large sums. If the values span a wider range than this, it
# needs float64.
_FLOAT32_RANGE = 1.25
# A square that overflows would spread NaN beyond its own window.
_LARGEST_IN_FLOAT32 = 1e18

_BELL = np.exp(-0.5 * (np.arange(-RADIUS, RADIUS + 1) / _SIGMA) ** 2)
_WINDOWS = {size: Filter((_BELL / _BELL.sum()).astype(f"f{size}")) for size in (4, 8)}
_ROOMS = {4: "moments", 8: "precise moments"}
"""The scratch arrays for float32 and for float64."""


def _terms(moments: Pixels, middle: float, white: float) -> Pixels:
    """The luminance term and the contrast-structure term, each C x H x W.

    `moments` is 2 x 2 x H x W x C. Its second half holds A and B, and all of it is overwritten.
    The moments are those of a + b and b - a, centred on `middle`. This needs four blurs where a and
    b would need five, and gives exactly 1 for equal images.
    """
    (total, difference), (a, b) = moments
    if middle:
        moments[1] -= middle
    np.add(a, b, out=total)
    np.subtract(b, a, out=difference)
    np.square(moments[0], out=moments[1])

    # The result takes the place of the moments, which keeps more of the work in the CPU's cache.
    window, room = _WINDOWS[moments.itemsize], _ROOMS[moments.itemsize]
    blurred = window.both_turned(moments.reshape(4, *a.shape), room)
    means, variances = blurred[:2], blurred[2:]
    spare = scratch("halfway", means.shape, means.dtype)
    variances -= np.square(means, out=spare)
    if moments.dtype == np.float64:
        np.maximum(variances, 0, out=variances)
    means[0] += 2 * middle if abs(middle) < 1e18 else 1e18  # Any larger square would overflow.
    np.square(means, out=means)

    of_sum, of_difference = blurred[::2], blurred[1::2]
    of_sum[0] += 2 * _C1 * white**2
    of_sum[1] += 2 * _C2 * white**2
    terms: Pixels = np.subtract(of_sum, of_difference, out=spare)
    of_sum += of_difference
    terms /= of_sum
    return terms.transpose(0, 2, 3, 1)


def _terms_in_float64(both: Pixels, white: float) -> Pixels:
    moments = scratch(_ROOMS[8], (2, *both.shape), np.float64)
    moments[1] = both
    return _terms(moments, 0, white)


def _span_around(is_set: Pixels) -> slice:
    """The outputs whose windows cover a set position. The ends are rounded out for the filter."""
    first, last = np.flatnonzero(is_set)[[0, -1]]
    stop = min(last + 1, len(is_set) - 2 * RADIUS)
    return slice(max(0, first - 2 * RADIUS) // MULTIPLE * MULTIPLE, stop + -stop % MULTIPLE)


def _precise_terms(moments: Pixels, low: float, high: float, white: float) -> Pixels:
    """Uses float64 only around the values that need it, such as a lamp in a render."""
    both, top = moments[1], low + _FLOAT32_RANGE * white
    if high <= top:
        return _terms(moments, float(np.float32(low / 2 + high / 2)), white)
    rows = _span_around(both.reshape(*both.shape[:2], -1).max(axis=2).max(axis=0) > top)
    band = both[:, rows.start : rows.stop + 2 * RADIUS]
    columns = _span_around(band.max(axis=(0, 1)).max(axis=1) > top)
    part = band[:, :, columns.start : columns.stop + 2 * RADIUS]
    if part.size > both.size / 3 or high - low > _LARGEST_IN_FLOAT32:
        return _terms_in_float64(both, white)
    precise = _terms_in_float64(part, white).astype(np.float32)
    terms = _terms(moments, float(np.float32(low / 2 + top / 2)), white)
    terms[..., rows, columns] = precise
    return terms


def for_each_tile(a: Pixels, b: Pixels, take: Callable[[Tile, Pixels], None]) -> None:
    """Calls `take` with each tile and its two terms, on several threads.

    The terms are NaN at pixels that are not finite.
    """
    white = full_scale(a.dtype)

    def measure(tile: Tile) -> None:
        moments = scratch(_ROOMS[4], (2, 2, *tile.shape, a.shape[2]), np.float32)
        both, spoilt = moments[1], None
        tile.fill(both, a, b)
        low, high = (0, white) if a.dtype.kind == "u" else (both.min(), both.max())
        if not (math.isfinite(low) and math.isfinite(high)):
            spoilt = tile.mend(both.transpose(0, 3, 1, 2))
            low, high = both.min(), both.max()
        terms = tile.trimmed(_precise_terms(moments, float(low), float(high), white))
        if spoilt is not None:
            terms[..., spoilt] = np.nan
        take(tile, terms)

    # Waking a thread for a single tile takes longer than it saves.
    for_each(measure, tiles(a.shape[0], a.shape[1], RADIUS, "symmetric"), least_each=2)


def ssim_map(a: Pixels, b: Pixels) -> Map:
    """The SSIM map of two H x W x C images of the same dtype, averaged over the channels."""
    values = np.empty(a.shape[:2], np.float32)

    def take(tile: Tile, terms: Pixels) -> None:
        np.divide(np.einsum("cyx,cyx->yx", *terms), terms.shape[1], out=values[tile.own])

    for_each_tile(a, b, take)
    return values
