"""The histogram of a region's errors, and each channel's range, as strict JSON for the view."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..images.pairing import (
    needs_conversion,
    pair,
    pair_both,
    rgba_rows,
    row_blocks,
    stored_rows,
)
from ..images.raster import Raster
from .area import MeasuredArea, select
from .blocks import absolute_errors, blocks, check_sizes, settle_nonfinite

Counts = NDArray[np.int64]

_MIN_LINEAR_BINS = 16
_MAX_LOG_BINS = 64
_BINS_PER_STOP = 4
_STOPS = 150  # On each side of 1. This covers any difference of two float32 values.
_LOW_TAIL = 0.001  # The fraction of the errors that may be merged into the first bin.


def _linear_bins(counts: Counts) -> tuple[list[float], list[int]]:
    """Bin edges and counts, where `counts[k]` is the number of errors of k 8-bit steps."""
    last = max(int(np.flatnonzero(counts)[-1]), _MIN_LINEAR_BINS)
    return ((np.arange(last + 1) + 0.5) / 255).tolist(), counts[1 : last + 1].tolist()


def _log_bins(counts: Counts) -> tuple[list[float], list[int]]:
    """Trims and merges the fine bins until they are few enough to draw."""
    first, last = np.flatnonzero(counts)[[0, -1]].tolist()
    start = int(np.searchsorted(counts.cumsum(), _LOW_TAIL * counts.sum(), side="right"))
    merged = math.ceil((last + 1 - start) / _MAX_LOG_BINS)
    edges = np.arange(start, last + merged + 1, merged)
    edges[0] = first
    stops = edges / _BINS_PER_STOP - _STOPS
    return np.exp2(stops).tolist(), np.add.reduceat(counts, edges[:-1]).tolist()


def error_histogram(
    a: Raster, b: Raster, region: Sequence[int] | None = None, resize: bool = True
) -> dict[str, Any]:
    """Counts pixels by their largest channel error, alpha included.

    If both images are 8-bit and in one space, `scale` is "linear" and each step has a bin.
    Otherwise it is "log". `counts[i]` is the number of errors from `edges[i]` up to `edges[i + 1]`.
    With `zero` and `nonfinite`, the counts add up to `total`. `max` is the largest finite error.
    """
    a, b = pair_both(a, b)
    check_sizes(a, b, resize)
    counts = np.zeros(2 * _STOPS * _BINS_PER_STOP, np.int64)
    total, nonfinite, largest, is_linear = 0, 0, 0.0, False
    for block in blocks(a, b, select(a, region)):
        with np.errstate(all="ignore"):
            errors = absolute_errors(block)
        if not math.isfinite(errors.max()):
            settle_nonfinite(block, errors)
        worst = reduce(np.maximum, errors.T)
        finite = np.isfinite(worst)
        total += len(worst)
        nonfinite += len(worst) - int(np.count_nonzero(finite))
        worst, scale = worst[finite & (worst != 0)], block.scale
        largest = max(largest, float(worst.max(initial=0)) / scale)
        if not (is_linear := errors.dtype == np.uint8 and scale == 255):
            worst = ((np.log2(worst / scale) + _STOPS) * _BINS_PER_STOP).clip(0, len(counts) - 1)
        counts += np.bincount(worst.astype(np.intp), minlength=len(counts))
    edges, bins = (_linear_bins if is_linear else _log_bins)(counts) if counts.any() else ([], [])
    return {
        "scale": "linear" if is_linear else "log",
        "edges": edges,
        "counts": bins,
        "zero": total - nonfinite - sum(bins),
        "nonfinite": nonfinite,
        "total": total,
        "max": largest,
    }


def _statistics(
    image: Raster, like: Raster, selection: MeasuredArea
) -> dict[str, list[float | None]]:
    is_converted = needs_conversion(image, like)
    channels = 4 if is_converted else image.pixels.shape[2]
    sums, counts = np.zeros((2, channels))
    lows, highs = np.full(channels, np.inf), np.full(channels, -np.inf)
    for rows in row_blocks(selection.rows.start, selection.rows.stop, like.width):
        if is_converted:
            values = rgba_rows(image, rows, like=like)
        else:
            values = stored_rows(image, rows, (like.width, like.height))
        for channel in range(channels):
            plane = values[:, selection.columns, channel].astype(np.float32)
            if not (finite := np.isfinite(plane)).all():
                plane = plane[finite]
            sums[channel] += plane.sum(dtype=np.float64)
            counts[channel] += plane.size
            lows[channel] = plane.min(initial=lows[channel])
            highs[channel] = plane.max(initial=highs[channel])
    black, white = (0, 1) if is_converted else image.black_and_white

    def as_rgba(figures: NDArray[np.float64]) -> list[float | None]:
        figures = (figures - black) / (white - black)
        known = [float(x) if n else None for x, n in zip(figures, counts, strict=True)]
        return [*(known[:3] if channels > 2 else known[:1] * 3), 1.0 if channels % 2 else known[-1]]

    return {"mean": as_rgba(sums / counts.clip(1)), "min": as_rgba(lows), "max": as_rgba(highs)}


def channel_statistics(
    a: Raster | None, b: Raster | None, region: Sequence[int] | None = None
) -> dict[str, Any]:
    """For "a" and "b", the "mean", "min" and "max" of R, G, B and alpha over finite values.

    B is taken in A's space and size. A missing image gives None, as does a channel with no
    finite value.
    """
    a, b = pair(a, b)
    like = a or b
    return {
        side: _statistics(image, like, select(like, region)) if image and like else None
        for side, image in (("a", a), ("b", b))
    }
