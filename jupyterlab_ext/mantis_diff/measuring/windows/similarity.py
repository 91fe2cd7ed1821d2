"""SSIM in NumPy. src/plan/maps/ssim.wgsl is the GPU version, and a test checks that they agree."""

import math
from collections.abc import Callable

import numpy as np

from ...images.raster import Pixels, full_scale
from ...parallel import for_each
from ..definition import Map
from .blur import COLUMNS, ROWS, Filter
from .scratch import scratch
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


def _terms(planes: Pixels, middle: float, white: float, dtype: type[np.floating]) -> Pixels:
    """The luminance term and the contrast-structure term, each C x H x W.

    The moments are those of a + b and b - a, centred on `middle`. This needs four blurs where a and
    b would need five, and gives exactly 1 for equal images.
    """
    moments = scratch("moments", (2, *planes.shape), dtype)
    centred = np.subtract(planes, middle, out=moments[1])
    np.add(centred[0], centred[1], out=moments[0, 0])
    np.subtract(centred[1], centred[0], out=moments[0, 1])
    np.square(moments[0], out=moments[1])

    blurred = _WINDOWS[moments.itemsize].both(moments, "moments")
    means, variances = blurred
    spare = scratch("halfway", means.shape, means.dtype)
    variances -= np.square(means, out=spare)
    if dtype is np.float64:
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


def _span_around(is_set: Pixels, multiple: int) -> slice:
    """The outputs whose windows cover a set position. The ends are rounded out to `multiple`."""
    first, last = np.flatnonzero(is_set)[[0, -1]]
    stop = min(last + 1, len(is_set) - 2 * RADIUS)
    return slice(max(0, first - 2 * RADIUS) // multiple * multiple, stop + -stop % multiple)


def _precise_terms(planes: Pixels, low: float, high: float, white: float) -> Pixels:
    """Uses float64 only around the values that need it, such as a lamp in a render."""
    top = low + _FLOAT32_RANGE * white
    if high <= top:
        return _terms(planes, float(np.float32(low / 2 + high / 2)), white, np.float32)
    is_high = planes.max(axis=(0, 1)) > top
    rows = _span_around(is_high.any(axis=1), ROWS)
    columns = _span_around(is_high.any(axis=0), COLUMNS)
    part = planes[
        ..., rows.start : rows.stop + 2 * RADIUS, columns.start : columns.stop + 2 * RADIUS
    ]
    if part.size > planes.size / 3 or high - low > _LARGEST_IN_FLOAT32:
        return _terms(planes, 0, white, np.float64)
    precise = _terms(part, 0, white, np.float64).astype(np.float32)
    terms = _terms(planes, float(np.float32(low / 2 + top / 2)), white, np.float32)
    terms[..., rows, columns] = precise
    return terms


def for_each_tile(a: Pixels, b: Pixels, take: Callable[[Tile, Pixels], None]) -> None:
    """Calls `take` with each tile and its two terms, on several threads.

    The terms are NaN at pixels that are not finite.
    """
    white = full_scale(a.dtype)

    def measure(tile: Tile) -> None:
        planes, spoilt = tile.read(a, b), None
        low, high = (0, white) if a.dtype.kind == "u" else (planes.min(), planes.max())
        if not (math.isfinite(low) and math.isfinite(high)):
            spoilt = tile.mend(planes)
            low, high = planes.min(), planes.max()
        terms = tile.trimmed(_precise_terms(planes, float(low), float(high), white))
        if spoilt is not None:
            terms[..., spoilt] = np.nan
        take(tile, terms)

    for_each(measure, tiles(a.shape[0], a.shape[1], RADIUS, "symmetric"))


def ssim_map(a: Pixels, b: Pixels) -> Map:
    """The SSIM map of two H x W x C images of the same dtype, averaged over the channels."""
    values = np.empty(a.shape[:2], np.float32)

    def take(tile: Tile, terms: Pixels) -> None:
        np.divide(np.einsum("cyx,cyx->yx", *terms), terms.shape[1], out=values[tile.own])

    for_each_tile(a, b, take)
    return values
