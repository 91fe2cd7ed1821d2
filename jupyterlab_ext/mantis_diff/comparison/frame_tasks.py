"""Measuring a comparison a frame at a time, in this process or in another."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import MantisError
from ..frames.cache import read_frame
from ..frames.frame import Frame
from ..images.image import Image, absent_image, loose_raster_of
from ..images.option_error import OptionError
from ..images.pair_options import PairOptions
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..notes import warnings_held
from .lineup import no_partner

if TYPE_CHECKING:
    from .model import Comparison

Operand = Frame | Image | None


class FrameTask(NamedTuple):
    """The images of one frame of a comparison, before any file is read."""

    name: str
    a: Operand
    tested: Mapping[str, Operand]
    """The candidates, or B if there are none."""
    pair_options: PairOptions

    @property
    def is_light(self) -> bool:
        return all(isinstance(x, Frame) and x.is_light for x in (self.a, *self.tested.values()))


def version_of(operand: Operand) -> Hashable:
    """A value that is the same only for the same pixels, read in the same way."""
    if isinstance(operand, Frame):
        return operand, operand.stamp()
    raster = None if operand is None else loose_raster_of(operand)
    return raster and (raster.absence or (raster.id, raster.space.name, raster.data_range))


def tested_in(comparison: "Comparison") -> Mapping[str, Image]:
    """The candidates, or B if there are none, under the names that a table gives them."""
    b = comparison.image_b
    if comparison.candidates or b is None:
        return comparison.candidates
    return {"B" if b in comparison.lineup.shown else b.name or "B": b}


def frame_task(comparison: "Comparison", index: int) -> FrameTask:
    """The task for one frame, or for the only pair if there are no frames.

    No other thread may change the comparison during the call.
    """
    lineup = comparison.lineup
    row = lineup.rows[index] if lineup.rows else None

    def operand(image: Image | None) -> Operand:
        sequence = lineup.sequence_of(image)
        if row is None or sequence is None:
            return image
        return row.frames.get(sequence) or absent_image(no_partner(row))

    tested = {name: operand(image) for name, image in tested_in(comparison).items()}
    return FrameTask(row.name if row else "", operand(comparison.image_a), tested, lineup.options)


def measure_frame(task: FrameTask, options: Mapping[str, Any]) -> dict[str, JsonObject]:
    """For each tested image, its metrics and `notes`, or only an `error` if it failed."""

    def read(operand: Operand) -> Image | None:
        return (
            read_frame(operand, task.pair_options).stand_in()
            if isinstance(operand, Frame)
            else operand
        )

    a = read(task.a)
    rows: dict[str, JsonObject] = {}
    for name, operand in task.tested.items():
        try:
            with warnings_held():
                result = compare(a, read(operand), **options)
            rows[name] = {**result.as_dict(), "error": None, "notes": result.notes}
        except OptionError:
            raise
        except MantisError as error:
            rows[name] = {"error": str(error)}
    return rows
