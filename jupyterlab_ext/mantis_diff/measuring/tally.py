"""The running sums behind the pixel metrics."""

import math
import sys
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from ..images.raster import Pixels, color_channels, full_scale
from .area import Flags
from .blocks import Block, absolute_errors, settle_nonfinite
from .scratch import scratch

# This many squares of 8-bit values sum to less than 2^24, which float32 holds exactly.
_EXACT_RUN = 256
_LONG_RUN = 4096  # Short enough that BLAS starts no threads.


@cache
def _ones(length: int, dtype: type[np.generic]) -> Pixels:
    return np.ones((length, 1), dtype)


@lru_cache(maxsize=4)
def _every_third(length: int) -> Flags:
    return np.asarray(np.arange(length) % 3 == 0)


def _sums(errors: Pixels) -> tuple[float, float]:
    """The sum and the sum of squares: exact for integers, else in float64."""
    flat = errors.reshape(-1)
    length, dtype = (_EXACT_RUN, np.float32) if flat.dtype == np.uint8 else (_LONG_RUN, np.float64)
    padded = flat
    if flat.dtype != dtype or len(flat) % length:
        padded = scratch("terms", (len(flat) + -len(flat) % length,), dtype)
        padded[: len(flat)], padded[len(flat) :] = flat, 0
    # A stack of dot products is the fastest sum that NumPy has.
    runs = padded.reshape(-1, 1, length)
    total = runs @ _ones(length, dtype)
    squares = runs @ runs.swapaxes(1, 2)
    number = int if flat.dtype.kind == "u" else float
    return number(total.sum(dtype=np.float64)), number(squares.sum(dtype=np.float64))


def _pixels_with_any(flags: Flags) -> int:
    """Counts the rows of N x C flags that have any set. `any(axis=1)` is twenty times slower."""
    count, channels = flags.shape
    if flags.all():
        return int(count)
    flat = flags.reshape(-1)
    if channels == 3:
        triples = flat[:-2] | flat[1:-1]
        triples |= flat[2:]
        triples &= _every_third(1 << len(triples).bit_length())[: len(triples)]
        return int(np.count_nonzero(triples))
    return int(np.count_nonzero(flat.view(f"u{channels}") != 0))


def _tolerated_error(threshold: float, scale: float, dtype: np.dtype[np.generic]) -> float:
    """The largest error that passes, in stored units.

    An error of k steps passes exactly when k / scale <= threshold, despite rounding.
    """
    limit = min(threshold * scale, sys.float_info.max)
    nearest = round(limit)
    passes = nearest / scale <= threshold
    if dtype.kind == "u":
        return min(nearest - (not passes), full_scale(dtype))
    return max(limit, float(nearest)) if passes else min(limit, math.nextafter(nearest, 0))


@dataclass
class Tally:
    """Running sums and maxima of the errors. They are in stored units, so divide by `scale`."""

    threshold: float
    in_float32: bool
    """Whether float32 values may be subtracted in float32, which rounds each difference."""

    scale: float = 1
    pixels: int = 0
    samples: int = 0
    """The number of finite colour samples, which the means are divided by."""
    differing: int = 0
    nonfinite: int = 0
    absolute: float = 0
    squared: float = 0
    largest: float = -1
    largest_at: tuple[int, int] = (0, 0)
    largest_alpha: float = 0

    def add(self, block: Block) -> None:
        errors = absolute_errors(block, in_float32=self.in_float32)
        count, channels = errors.shape
        colors = color_channels(channels)
        self.scale = block.scale
        self.pixels += count
        self.samples += count * colors

        largest, nonfinite = errors.max(), None
        if not math.isfinite(largest):
            errors = absolute_errors(block)  # In float32, a difference can overflow.
            nonfinite = settle_nonfinite(block, errors)
            self.nonfinite += int(np.count_nonzero(nonfinite))
            self.samples -= int(np.count_nonzero(nonfinite[:, :colors]))
            largest = errors.max()
        limit = _tolerated_error(self.threshold, self.scale, errors.dtype)
        if largest > limit:
            self.differing += _pixels_with_any(errors > limit)
        if largest and channels > colors:
            self.largest_alpha = max(self.largest_alpha, errors[:, -1].copy().max().item())
            errors[:, -1] = 0
            largest = errors.max()
        if largest.item() > self.largest:
            self.largest = largest.item()
            self.largest_at = block.locate(int(errors.argmax()) // channels)
        if largest:
            if nonfinite is not None:
                errors[nonfinite] = 0
            absolute, squared = _sums(errors)
            self.absolute += absolute
            self.squared += squared

    @property
    def has_difference(self) -> bool:
        return bool(self.largest or self.largest_alpha)

    def mean(self, total: float, scale: float = 1) -> float:
        if self.samples:
            return total / (self.samples * scale)
        return math.nan if self.largest else 0.0
