"""An image as the package's own code sees it: pixels, and what they mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import uuid4

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ..errors import ImageError
from .color.space import ColorSpace
from .layer_meaning import meaning_of

Pixels = NDArray[Any]
Alpha = Literal["straight", "premultiplied"] | None
SpaceSource = Literal["assumed", "tag", "option"]
DataRange = tuple[float, float]
"""The stored values of black and of white."""
STORED_TYPES = ("uint8", "uint16", "float16", "float32")
"""The dtypes in which images are kept and drawn."""


def full_scale(dtype: DTypeLike) -> int:
    """The stored value that stands for 1, unless a range says otherwise."""
    kind = np.dtype(dtype)
    return (1 << 8 * kind.itemsize) - 1 if kind.kind == "u" else 1


def color_channels(channels: int) -> int:
    """How many of an image's channels hold colour: 1 for grey, and otherwise 3."""
    return 3 if channels > 2 else 1


@dataclass(frozen=True, eq=False)
class Raster:
    pixels: Pixels
    """H x W x C, read-only, in native byte order: uint8, uint16, float16 or float32."""
    space: ColorSpace
    alpha: Alpha = None
    """The file's alpha convention. It is None for an array."""
    adopts_space: bool = False
    """True for an untagged float array, which takes the space of an integer image in its pair."""
    is_depth_guessed: bool = False
    """True for integers other than uint8 and uint16, whose white was guessed from their values."""
    name: str | None = None
    layer: str | None = None
    layers: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    id: str = field(default_factory=lambda: uuid4().hex)
    """Identifies the pixel data. Rasters with the same id share one `pixels` object."""

    data_range: DataRange | None = None
    """Applies to every channel, including alpha, before the transfer curve."""
    before_pair_range: "Raster | None" = None
    """If `data_range` was given for a pair, this image as it was before that."""
    exact: Pixels | None = None
    """The exact integers, if `pixels` had to round them.

    Code that moves or changes pixels must do the same here.
    """
    space_source: SpaceSource = "assumed"
    is_array: bool = False
    """True for a source that cannot have layers, as opposed to a file that has none."""
    absence: str | None = None
    """If this is a stand-in for a frame that is missing or cannot be read, the reason why."""
    is_layer_chosen: bool = False
    """False if `layer` is just the file's default."""
    input_layers: "Mapping[str, Raster]" = field(default_factory=dict)
    """Other layers of its file, under the names that a shader uses.

    They are kept here for when the file itself is not.
    """

    def require_present(self) -> None:
        if self.absence:
            raise ImageError(self.absence)

    @property
    def black_and_white(self) -> DataRange:
        return self.data_range or (0, full_scale(self.pixels.dtype))

    @property
    def width(self) -> int:
        return int(self.pixels.shape[1])

    @property
    def height(self) -> int:
        return int(self.pixels.shape[0])

    def describe(self) -> dict[str, Any]:
        """The `ImageDescription` of src/plan/job.ts."""
        return {
            "id": self.id,
            "width": self.width,
            "height": self.height,
            "channels": self.pixels.shape[2],
            "dtype": self.pixels.dtype.name,
            "data_range": self.data_range and list(self.data_range),
            "space": self.space.describe(),
            "alpha": self.alpha,
            "name": self.name,
            "layer": self.layer,
            "layer_meaning": self.layer and meaning_of(self.layer),
            "layers": list(self.layers),
            "notes": list(self.notes),
        }
