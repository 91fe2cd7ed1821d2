"""One frame: a name, and the way to read its image when it is wanted."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..images.arrays import to_numpy
from ..images.file_stamps import stamp_of
from ..images.image import Image, loose_raster_of
from ..images.pair_options import PairOptions
from ..images.sources import is_array


@dataclass(frozen=True, eq=False)
class Frame(ABC):
    """A frame can be pickled, so that a worker in another process can read its image."""

    name: str
    options: Mapping[str, Any] = field(default_factory=dict, kw_only=True)
    """Keyword arguments for `Image`."""

    @property
    def identity(self) -> Hashable:
        """A value that identifies this frame when its source is listed again."""
        return self.name

    @property
    def is_light(self) -> bool:
        """Whether it can be sent to a worker without its pixels."""
        return True

    def stamp(self) -> Hashable:
        """A value that changes when the image does."""
        return None

    @abstractmethod
    def source(self) -> Any:
        """The frame's image, in any form that `Image` accepts."""

    def read(self, pair_options: PairOptions | None = None) -> Image:
        pair_options = pair_options or PairOptions()
        source, options = self.source(), {"name": self.name, **self.options}
        layer = pair_options.layer or options.get("layer")
        options["layer"] = None if is_array(source) else layer
        image = Image(source, **options)
        loose_raster_of(image).require_present()
        return replace(pair_options, layer=layer).image(image)


@dataclass(frozen=True, eq=False)
class FileFrame(Frame):
    path: Path

    @property
    def identity(self) -> Hashable:
        return self.path

    def stamp(self) -> Hashable:
        return stamp_of(self.path)

    def source(self) -> Path:
        return self.path


@dataclass(frozen=True, eq=False)
class GivenFrame(Frame):
    """An item of a list."""

    given: Any

    @property
    def is_light(self) -> bool:
        return False

    def source(self) -> Any:
        return self.given


@dataclass(frozen=True, eq=False)
class BatchFrame(GivenFrame):
    """An item of a batch. `given` is the whole batch, which may be on disk (HDF5 or Zarr)."""

    index: int

    def source(self) -> Any:
        return self.given[self.index]

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles only this frame, since a worker does not need the rest of the batch."""
        return partial(GivenFrame, options=self.options), (self.name, to_numpy(self.source()))
