"""What a metric's computation is given."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..images.ranges import to_unit
from ..images.raster import Pixels, Raster
from .area import Flags, MeasuredArea
from .blocks import absolute_errors, blocks, settle_nonfinite
from .definition import Map
from .tally import Tally

# Pixels. Past this, subtracting in float32 halves the time, and its roundings cancel in the means.
_LARGE = 1_000_000


@dataclass(frozen=True)
class MeasuredPair:
    """Two paired images, the pixels that count, and the options of `compare`."""

    a: Raster
    b: Raster
    area: MeasuredArea
    threshold: float
    epsilon: float
    ppd: float

    @cached_property
    def tally(self) -> Tally:
        """The sums and maxima that one walk over the images gives."""
        is_large = self.a.width * self.a.height > _LARGE
        tally = Tally(self.threshold, in_float32=is_large and not self.threshold)
        with np.errstate(all="ignore"):
            for block in blocks(self.a, self.b, self.area):
                tally.add(block)
        return tally

    @cached_property
    def counted(self) -> Flags | None:
        """H x W, true where pixels count; None if all do."""
        return self.area.over(self.a)

    def samples(self) -> Iterator[tuple[Pixels, Pixels, Pixels]]:
        """Runs of a, b and |b - a| in float64, for the finite colour samples that count."""
        for block in blocks(self.a, self.b, self.area):
            colors = slice(3 if block.a.shape[1] > 2 else 1)
            with np.errstate(all="ignore"):
                errors = absolute_errors(block)
            kept: Flags | slice = slice(None)
            if not math.isfinite(errors.max()):
                kept = ~settle_nonfinite(block, errors)[:, colors]
            ranges = (block.black_and_white, block.black_and_white, (0, block.scale))
            a, b, d = (
                to_unit(values[:, colors][kept], ends).reshape(-1)
                for values, ends in zip((block.a, block.b, errors), ranges, strict=True)
            )
            yield a, b, d

    def mean_of_terms(self, terms: Iterator[Pixels]) -> float:
        """The mean of a term for each of `samples`."""
        with np.errstate(all="ignore"):
            return self.tally.mean(sum(float(run.sum()) for run in terms))

    def mean_of_map(self, values: Map, margin: int = 0) -> float:
        """Over the counted pixels that have a value, `margin` from the edges; NaN if none do."""
        inner = (slice(margin, -margin or None),) * 2
        values = values[inner]
        kept = ~np.isnan(values)
        if self.counted is not None:
            kept &= self.counted[inner]
        count = np.count_nonzero(kept)
        if not count:
            return math.nan
        return float(values.sum(dtype=np.float64, where=count == kept.size or kept) / count)
