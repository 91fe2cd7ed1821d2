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
    """The stored value that stands for 1, where no range says otherwise."""
    kind = np.dtype(dtype)
    return (1 << 8 * kind.itemsize) - 1 if kind.kind == "u" else 1


@dataclass(frozen=True, eq=False)
class Raster:
    pixels: Pixels
    """H x W x C, read-only, in native byte order: uint8, uint16, float16 or float32."""
    space: ColorSpace
    alpha: Alpha = None
    """The file's convention. Arrays have none."""
    adopts_space: bool = False
    """True for an untagged float array, which takes the space of an integer image beside it."""
    is_depth_guessed: bool = False
    """True for integers other than uint8 and uint16, whose values decided their scale."""
    name: str | None = None
    layer: str | None = None
    layers: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    id: str = field(default_factory=lambda: uuid4().hex)
    """Names the pixel bytes: rasters with one id share one `pixels` object."""

    data_range: DataRange | None = None
    """It holds for every channel, alpha too, and applies before the curve."""
    before_pair_range: "Raster | None" = None
    """Where `data_range` was given for a pair: this image as it was without it."""
    exact: Pixels | None = None
    """The integers that `pixels` had to round. What moves or changes pixels must do so here too."""
    space_source: SpaceSource = "assumed"
    is_array: bool = False
    """True for what cannot have layers, unlike a file that happens to have none."""
    absence: str | None = None
    """Why there is no image, for the stand-in of a frame that is missing or cannot be read."""
    is_layer_chosen: bool = False
    """False where `layer` is the file's default."""
    input_layers: "Mapping[str, Raster]" = field(default_factory=dict)
    """Layers of its file that go with it where the file does not, by a shader's names for them."""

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
