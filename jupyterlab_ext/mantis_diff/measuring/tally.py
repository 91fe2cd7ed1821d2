"""The running sums behind the pixel metrics."""

import math
from dataclasses import dataclass

import numpy as np

from ..images.pairing import full_scale, unit_floats
from ..images.raster import Pixels
from .blocks import Block, absolute_errors, settle_nonfinite
from .selection import Flags

_SMAPE_EPSILON = 0.02
# This many squares of 8-bit values sum to less than 2^24, which float32 holds exactly.
_EXACT_RUN = 256


def _sums(errors: Pixels) -> tuple[float, float]:
    """The sum and the sum of squares. einsum makes no temporary and starts no threads."""
    flat = errors.reshape(-1)
    if flat.dtype == np.uint8:
        runs = np.empty(len(flat) + -len(flat) % _EXACT_RUN, np.float32)
        runs[: len(flat)], runs[len(flat) :] = flat, 0
        runs = runs.reshape(-1, _EXACT_RUN)
        total, squares = np.einsum("ij->i", runs), np.einsum("ij,ij->i", runs, runs)
        return int(total.sum(dtype=np.float64)), int(squares.sum(dtype=np.float64))
    wide = flat.astype(np.float64, copy=False)
    number = int if flat.dtype.kind == "u" else float
    return number(np.einsum("i->", wide)), number(np.einsum("i,i->", wide, wide))


def _pixels_with_any(flags: Flags) -> int:
    """Rows of N x C flags with any set: `any(axis=1)` is twenty times slower."""
    channels = flags.shape[1]
    flat = flags.reshape(-1)
    if channels == 3:
        return int(np.count_nonzero((flat[:-2] | flat[1:-1] | flat[2:])[::3].copy()))
    return int(np.count_nonzero(flat.view(f"u{channels}") != 0))


def _tolerated_steps(threshold: float, scale: int) -> int:
    """The largest k with k / scale <= threshold."""
    nearest = round(min(threshold, 1) * scale)
    return nearest - (nearest / scale > threshold)


@dataclass
class Tally:
    """Sums and maxima are in stored units: divide by `scale`."""

    threshold: float
    relmse_epsilon: float | None
    """None where relmse is not wanted."""
    wants_smape: bool

    scale: int = 1
    pixels: int = 0
    samples: int = 0
    """Finite colour samples, which the means are over."""
    differing: int = 0
    nonfinite: int = 0
    absolute: float = 0
    squared: float = 0
    relative: float = 0
    symmetric: float = 0
    largest: float = -1
    largest_at: tuple[int, int] = (0, 0)
    largest_alpha: float = 0

    def add(self, block: Block) -> None:
        errors = absolute_errors(block)
        count, channels = errors.shape
        colors = 3 if channels > 2 else 1
        self.scale = full_scale(errors.dtype)
        self.pixels += count
        self.samples += count * colors

        largest, nonfinite = errors.max(), None
        if not math.isfinite(largest):
            nonfinite = settle_nonfinite(block, errors)
            self.nonfinite += int(np.count_nonzero(nonfinite))
            self.samples -= int(np.count_nonzero(nonfinite[:, :colors]))
            largest = errors.max()
        limit = self.threshold if self.scale == 1 else _tolerated_steps(self.threshold, self.scale)
        if largest > limit:
            self.differing += _pixels_with_any(errors > limit)
        if largest and channels > colors:
            self.largest_alpha = max(self.largest_alpha, errors[:, -1].copy().max().item())
            errors[:, -1] = 0
            largest = errors.max()
        if largest > self.largest:
            self.largest = largest.item()
            self.largest_at = block.locate(int(errors.argmax()) // channels)
        if largest:
            if nonfinite is not None:
                errors[nonfinite] = 0
            absolute, squared = _sums(errors)
            self.absolute += absolute
            self.squared += squared
            if self.relmse_epsilon is not None or self.wants_smape:
                self._add_ratios(block, errors)

    def _add_ratios(self, block: Block, errors: Pixels) -> None:
        a, d = unit_floats(block.a, np.float64), unit_floats(errors, np.float64)
        # Alpha and non-finite samples have errors of 0 by now.
        counted = d != 0
        if self.relmse_epsilon is not None:
            self.relative += float(
                np.where(counted, d * d / (a * a + self.relmse_epsilon), 0).sum()
            )
        if self.wants_smape:
            magnitudes = np.abs(a) + np.abs(unit_floats(block.b, np.float64)) + _SMAPE_EPSILON
            self.symmetric += 2 * float(np.where(counted, d / magnitudes, 0).sum())

    def mean(self, total: float, scale: int = 1) -> float:
        if self.samples:
            return total / (self.samples * scale)
        return math.nan if self.largest else 0.0
