"""The input to a metric's `measure` function."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from uuid import uuid4

import numpy as np

from ..images.pairing import stored_rows
from ..images.ranges import to_unit
from ..images.raster import Pixels, Raster, color_channels
from .area import Flags, MeasuredArea
from .blocks import absolute_errors, blocks, settle_nonfinite
from .colors import colors_of
from .definition import Map
from .options import Options
from .tally import Tally

# In pixels. For larger images, subtracting in float32 halves the time, and its rounding errors
# cancel out in the means.
_LARGE = 1_000_000


def _inside(values: Pixels, margin: int) -> Pixels:
    return values[margin:-margin, margin:-margin] if margin else values


def with_pixels(image: Raster, pixels: Pixels) -> Raster:
    return replace(image, pixels=pixels, id=uuid4().hex, exact=None, before_pair_range=None)


@dataclass(frozen=True)
class MeasuredPair:
    """Two paired images as they are measured, the pixels that count, and `compare`'s options.

    `cut`, `colors`, `region`, `counted` and maps all exclude the border, so no window covers it.
    """

    a: Raster
    b: Raster
    area: MeasuredArea
    options: Options
    source: "MeasuredPair | None" = None
    """The pair before a convention or a tone curve changed its values, if one did."""

    @property
    def stored(self) -> "MeasuredPair":
        return self.source or self

    @cached_property
    def tally(self) -> Tally:
        """The sums and maxima from one pass over the images."""
        is_large = self.a.width * self.a.height > _LARGE
        threshold = self.options.threshold
        tally = Tally(threshold, in_float32=is_large and not threshold)
        with np.errstate(all="ignore"):
            for block in blocks(self.a, self.b, self.area):
                tally.add(block)
        return tally

    @cached_property
    def cut(self) -> tuple[Raster, Raster]:
        border, size = self.options.border, (self.a.width, self.a.height)
        if not border:
            return self.a, self.b
        a, b = (
            with_pixels(image, _inside(stored_rows(image, slice(None), size), border))
            for image in (self.a, self.b)
        )
        return a, b

    @cached_property
    def colors(self) -> tuple[Pixels, Pixels]:
        return colors_of(*self.cut)

    @property
    def region(self) -> tuple[slice, slice]:
        """The rows and columns in which pixels count."""
        border = self.options.border
        rows, columns = (
            slice(span.start - border, span.stop - border)
            for span in (self.area.rows, self.area.columns)
        )
        return rows, columns

    @cached_property
    def counted(self) -> Flags | None:
        """H x W, true where pixels count; None if all do."""
        flags = self.area.over(self.a)
        return None if flags is None else _inside(flags, self.options.border)

    def samples(self) -> Iterator[tuple[Pixels, Pixels, Pixels]]:
        """Yields runs of a, b and |b - a| in float64, for the finite colour samples that count."""
        for block in blocks(self.a, self.b, self.area):
            colors = slice(color_channels(block.a.shape[1]))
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
        """The mean of `terms`, which has one value for each sample from `samples`."""
        with np.errstate(all="ignore"):
            return self.tally.mean(sum(float(run.sum()) for run in terms))

    def mean_of_map(self, values: Map, margin: int = 0) -> float:
        """The mean over the counted pixels that have a value, or NaN if there are none.

        Pixels within `margin` of an edge are left out.
        """
        values = _inside(values, margin)
        if self.counted is None and values.size:
            # Sum each row first. Short float32 sums are accurate enough, and much faster.
            total = values.sum(axis=1).sum(dtype=np.float64)
            if not math.isnan(total):
                return float(total / values.size)
        kept = ~np.isnan(values)
        if self.counted is not None:
            kept &= _inside(self.counted, margin)
        count = np.count_nonzero(kept)
        if not count:
            return math.nan
        return float(values.sum(dtype=np.float64, where=count == kept.size or kept) / count)
