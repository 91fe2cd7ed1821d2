"""Reading one side's runs, one at a time, as linear light."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import ImageError
from ..frames.sequence import Frames
from ..frames.sources import is_sequence
from ..images.image import Image, raster_of
from ..images.pairing import pair_both, rgba_rows
from ..images.paths import is_path
from ..images.raster import Raster
from ..notes import WarningNote, labelled, warnings_in
from .sums import RunSums, Values, tilings_of

# Relative errors. If a renderer adds its samples in another order, the last few digits of a float32
# change.
_FLOAT_ROUNDING = {"float16": 2.0**-10, "float32": 1e-5}


def _images(source: Any) -> Iterator[Image]:
    if isinstance(source, Iterator) and not hasattr(source, "read"):
        return map(Image, source)
    is_list = isinstance(source, list | tuple) and not any(isinstance(x, list) for x in source[:1])
    if is_list or isinstance(source, Frames | bytes) or is_path(source) or is_sequence(source):
        return iter(Frames(source))
    with suppress(ImageError):
        return iter([Image(source)])
    return iter(Frames(source))


@dataclass
class Runs:
    """What is kept of one side's runs after they have been read."""

    first: Raster
    sums: RunSums
    notes: list[str] = field(default_factory=list)

    def rounding(self, light: Values) -> Values:
        """The largest rounding error when `light` is stored in this side's dtype."""
        if self.first.pixels.dtype.kind == "f":
            return light * _FLOAT_ROUNDING[self.first.pixels.dtype.name]
        black, white = self.first.black_and_white
        space = self.first.space
        return np.asarray(space.to_linear(space.from_linear(light) + 0.5 / (white - black)) - light)


def _light(raster: Raster, like: Raster) -> Values:
    like, raster = pair_both(like, raster)
    stored = rgba_rows(raster, slice(None), like=like, dtype=np.float64)[..., :3]
    return np.asarray(like.space.to_linear(stored), np.float64)


def read_runs(side: str, source: Any, like: Raster | None = None) -> Runs:
    """Reads and sums the runs, in the colour space of `like`, or else of the first run."""
    runs, last, repeats = None, None, 0
    for index, image in enumerate(_images(source)):
        raster = raster_of(image, copy=False)
        like = like or raster
        if raster.pixels.shape[:2] != like.pixels.shape[:2]:
            raise ImageError(
                f"Run {index} of {side} is {raster.width} x {raster.height}, but the first of A is "
                f"{like.width} x {like.height}. Render all runs at one size."
            )
        runs = runs or Runs(raster, RunSums(tilings_of(like.height, like.width)))
        runs.sums.add(_light(raster, like))
        runs.notes = warnings_in([*runs.notes, *labelled(side, raster.notes)])
        repeats += last is not None and np.array_equal(last, raster.pixels, equal_nan=True)
        last = raster.pixels
    if runs is None:
        raise ImageError(f"{side} has no runs. Give several renders, each with a different seed.")
    if repeats:
        cause = "so any noise in them counts as bias. Give each run a different seed"
        runs.notes.append(WarningNote(f"Some runs of {side} are identical, {cause}."))
    if runs.first.pixels.dtype.kind == "u" and runs.sums.whole.count > 1:
        cause = "Clipping and tone mapping can turn noise into a real bias. Use float images"
        runs.notes.append(WarningNote(f"The runs of {side} are integers. {cause}."))
    return runs
