"""A sample of small squares from both images, for testing a guess quickly.

Noise mostly cancels out in the mean of a square, but a mistake does not.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..images.color.space import Floats
from ..images.raster import Pixels
from .placement import Placement
from .tones import Tone, applied
from .values import ValuePair, over_channels

SIDE = 4
_MOST = 4096


def patch_means(values: Floats) -> Floats:
    """The mean of each patch, from an array of patches x pixels x channels."""
    return np.asarray(np.einsum("npc->nc", values) / values.shape[1])


@dataclass(frozen=True)
class Patches:
    pair: ValuePair
    rows: Pixels
    columns: Pixels
    """`rows` and `columns` are patches x pixels, and give each pixel's position in A."""
    a: Floats
    b: Floats
    """`a` and `b` are patches x pixels x channels."""

    def __len__(self) -> int:
        return len(self.a)

    def only(self, chosen: Pixels | slice) -> "Patches":
        parts = (self.rows, self.columns, self.a, self.b)
        return Patches(self.pair, *(part[chosen] for part in parts))

    def moved(self, placed: Placement, other: Placement) -> "Patches":
        """The same pixels of B, paired with the pixels of A that match under another placement."""
        height, width = self.pair.a.shape[:2]
        rows, columns = self.rows + placed.shift.whole[0], self.columns + placed.shift.whole[1]
        if other.turn is not placed.turn:  # In that case, `other` is upright.
            rows = rows if placed.turn.steps[0] > 0 else height - 1 - rows
            columns = columns if placed.turn.steps[1] > 0 else width - 1 - columns
            rows, columns = (columns, rows) if placed.turn.swaps_axes else (rows, columns)
        rows, columns = rows - other.shift.whole[0], columns - other.shift.whole[1]
        return replace(self, a=_gathered(self.pair.a, rows, columns, other.shift.halves))

    def predicted(self, tones: Sequence[Tone]) -> Floats:
        """What B would be if these were its only mistakes."""
        return self.pair.clipped(applied(tones, self.a))

    @cached_property
    def _visible_means(self) -> Floats:
        return self.pair.visible(patch_means(self.b))

    def mean_errors(self, predicted: Floats) -> Floats:
        """The squared error of each patch's mean."""
        errors = self.pair.visible(patch_means(predicted)) - self._visible_means
        return np.asarray(over_channels(np.add, errors**2) / errors.shape[-1])

    def pixel_error(self, predicted: Floats) -> float:
        return float(np.mean((self.pair.visible(predicted) - self.pair.visible(self.b)) ** 2))


def _gathered(a: Floats, rows: Pixels, columns: Pixels, halves: tuple[int, int]) -> Floats:
    parts = [
        a[(rows - down).clip(0, a.shape[0] - 1), (columns - right).clip(0, a.shape[1] - 1)]
        for down in range(halves[0] + 1)
        for right in range(halves[1] + 1)
    ]
    return np.asarray(sum(parts) / len(parts))


def sample_patches(pair: ValuePair, placement: Placement) -> Patches:
    """Samples patches in a random order, which is the same at every call."""
    in_a, in_b = placement.shift.overlap(pair.a.shape)
    a, b = pair.a[in_a], placement.turn.undo(pair.b)[in_b]
    side = SIDE if min(a.shape[:2]) >= 4 * SIDE else 1
    down, across = a.shape[0] // side, a.shape[1] // side
    random = np.random.default_rng(0)
    chosen = random.choice(down * across, min(_MOST, down * across), replace=False)
    if len(chosen) == _MOST:
        # A mistake may show in few places, such as the soft edge of a sprite.
        middles = np.s_[side // 2 : down * side : side, side // 2 : across * side : side]
        changed = np.flatnonzero(over_channels(np.logical_or, a[middles] != b[middles]))
        if 0 < len(changed) < down * across / 8:
            chosen[::8] = random.choice(changed, _MOST // 8)
    within = np.arange(side * side)
    rows = (chosen // across * side)[:, None] + within // side
    columns = (chosen % across * side)[:, None] + within % side
    second = b[rows, columns]
    rows, columns = rows + in_a[0].start, columns + in_a[1].start
    first = _gathered(pair.a, rows, columns, placement.shift.halves)
    is_finite = np.isfinite(first + second).all(axis=(1, 2))
    return Patches(pair, rows, columns, first, second).only(is_finite)
