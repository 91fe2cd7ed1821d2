"""An image as the package's own code sees it: pixels, and what they mean."""

from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import uuid4

from numpy.typing import NDArray

from .color.space import ColorSpace

Pixels = NDArray[Any]
Alpha = Literal["straight", "premultiplied"] | None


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
    """True for an array of integers whose largest value decided between 8 and 16 bits."""
    name: str | None = None
    layer: str | None = None
    layers: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    id: str = field(default_factory=lambda: uuid4().hex)
    """Names the pixel bytes: rasters with one id share one `pixels` object."""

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
            "space": self.space.describe(),
            "alpha": self.alpha,
            "name": self.name,
            "layer": self.layer,
            "layers": list(self.layers),
            "notes": list(self.notes),
        }
