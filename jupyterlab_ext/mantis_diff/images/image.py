"""The public `Image`, and its conversions to and from a `Raster`."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..errors import ImageError
from .arrays import settled
from .color.space import SRGB, ColorSpace, space_named
from .file_stamps import DiskFile, disk_file
from .layer_meaning import is_short_for
from .option_error import OptionError
from .printable import printable
from .ranges import RangeOption, checked_range, with_range
from .raster import DataRange, Pixels, Raster
from .sources import LayeredFile, load

_LAYOUTS = (None, "hwc", "chw", "bgr")


def channel_kind(raster: Raster) -> str:
    return ("grey", "grey+alpha", "RGB", "RGBA")[raster.pixels.shape[2] - 1]


class Image:
    """An image's pixels at their stored bit depth, with its colour space. It is immutable.

    Args:
        source: a path, encoded bytes, a binary file, an array or tensor, a PIL image, a
            matplotlib figure, or another `Image`.
        layer: which of the file's `layers` to read. The default is its main image.
        color_space: overrides the image's own colour space, for example with "srgb", "linear",
            "display-p3" or "linear-p3". No value is converted.
        data_range: the value of white, or (black, white), as in 255 or (-1, 1). The image is then
            sRGB-encoded, unless its tag or `color_space` says otherwise. No value is converted.
        channels: an array's layout, "hwc", "chw" or "bgr". By default, its shape decides.
        name: a label. The default is the file's name.

    Raises:
        ImageError: the source cannot be read. The message gives the cause and the remedy.
    """

    _raster: Raster
    _file: LayeredFile | None = None
    _chosen_space: ColorSpace | None = None
    _disk_file: DiskFile | None = None

    def __init__(
        self,
        source: Any,
        *,
        layer: str | None = None,
        color_space: str | ColorSpace | None = None,
        data_range: RangeOption = None,
        channels: str | None = None,
        name: str | None = None,
    ) -> None:
        if channels not in _LAYOUTS:
            raise OptionError("channels", channels, 'use "hwc", "chw" or "bgr"')
        for option, value in (("layer", layer), ("name", name)):
            if not isinstance(value, str | None):
                raise OptionError(option, value, "it must be a string")
        space = None if color_space is None else space_named(color_space)
        ends = checked_range(data_range)
        if isinstance(source, Image):
            space = space or source._chosen_space
            ends = ends or source.data_range
            name = source.name if name is None else printable(name)
            self._file, self._disk_file = source._file, source._disk_file
            raster = replace(source._layer(layer, channels), name=name)
        else:
            self._disk_file = disk_file(source, channels)
            raster, is_borrowed, self._file = load(
                source, layer=layer, channels=channels, name=name, keep_file=True
            )
            raster = settled(raster, copy=is_borrowed)
        self._chosen_space = space
        if space:
            raster = replace(raster, space=space, adopts_space=False, space_source="option")
        self._raster = with_range(raster, ends) if ends else raster

    def _layer(self, layer: str | None, channels: str | None) -> Raster:
        if channels not in (None, "hwc"):
            raise OptionError("channels", channels, "an Image already has a channel order")
        if layer is None:
            return self._raster
        if layer == self.layer or (self._file is None and is_short_for(layer, self.layer)):
            return replace(self._raster, is_layer_chosen=True)
        if not self.layers:
            raise ImageError(
                f"{self!r} has no layers, so {layer!r} cannot be read. Leave layer unset."
            )
        if self._file is None:
            raise ImageError(
                f"{self!r} holds no layer named {layer!r}. Pass the path of a file that has it."
            )
        return settled(load(self._file, layer=layer, name=self.name).raster, copy=False)

    @property
    def pixels(self) -> Pixels:
        """The stored values, as a read-only H x W x C array with the top row first.

        The dtype is uint8, uint16, float16 or float32.
        """
        self._raster.require_present()
        return self._raster.pixels.view()

    @property
    def width(self) -> int:
        return self._raster.width

    @property
    def height(self) -> int:
        return self._raster.height

    @property
    def color_space(self) -> str:
        """The name of the colour space."""
        return self._raster.space.name

    @property
    def data_range(self) -> DataRange | None:
        """The (black, white) that was given as `data_range`, or None."""
        return None if self._raster.is_depth_guessed else self._raster.data_range

    @property
    def name(self) -> str | None:
        return self._raster.name

    @property
    def layer(self) -> str | None:
        """The name of the layer that was read, or None if the file has no layers."""
        return self._raster.layer

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of the file's layers, if any. `Image(image, layer=...)` reads another."""
        return self._raster.layers

    @property
    def notes(self) -> tuple[str, ...]:
        """The assumptions that were made in reading the image, as sentences."""
        return self._raster.notes

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Pixels:
        return np.array(self.pixels, dtype) if copy else np.asarray(self.pixels, dtype)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._raster.pixels.flags.writeable = False

    def __repr__(self) -> str:
        if self._raster.absence:
            return f"<Image that is absent: {self._raster.absence}>"
        pixels = self._raster.pixels
        kind = channel_kind(self._raster)
        name = f" {self.name!r}" if self.name else ""
        layer = f", layer {self.layer!r}" if self.layer else ""
        size = f"{self.width} x {self.height}"
        ends = " in {:g}..{:g}".format(*self.data_range) if self.data_range else ""
        return f"<Image{name} {size} {kind} {pixels.dtype.name}{ends}, {self.color_space}{layer}>"


def loose_raster_of(source: Any) -> Raster:
    """The source's raster, unconverted. It may be strided or float64, so use it only to measure."""
    return source._raster if isinstance(source, Image) else load(source).raster


def raster_of(source: Any, *, copy: bool) -> Raster:
    """The source's raster. With `copy=False`, its pixels may be a view of the caller's array."""
    if isinstance(source, Image):
        return source._raster
    raster, is_borrowed, _ = load(source)
    return settled(raster, copy=copy and is_borrowed)


def raster_if_any(image: Image | None) -> Raster | None:
    return None if image is None else image._raster


def image_of(raster: Raster) -> Image:
    """Wraps the raster as it is. The result cannot reach the file's other layers."""
    image = Image.__new__(Image)
    image._raster = raster
    return image


def file_of(image: Image) -> LayeredFile | None:
    """Where the image's other layers are, if it has any."""
    return image._file


def with_raster(image: Image, raster: Raster) -> Image:
    """A copy of the image with this raster, or the image itself if it already has that raster."""
    if raster is image._raster:
        return image
    other = copy_of(image)
    other._raster = raster
    return other


def copy_of(image: Image) -> Image:
    other = Image.__new__(Image)
    other.__dict__.update(image.__dict__)
    return other


def disk_file_of(image: Image) -> DiskFile | None:
    return image._disk_file


def chosen_space_of(image: Image) -> ColorSpace | None:
    return image._chosen_space


def absent_image(reason: str) -> Image:
    """A stand-in for a frame. Measuring or drawing it raises an ImageError with `reason`."""
    return image_of(Raster(np.zeros((1, 1, 4), np.uint8), SRGB, is_array=True, absence=reason))


def absence_of(image: Image | None) -> str | None:
    return None if image is None else image._raster.absence


def loose_image_of(source: Any, layer: str | None, *, keep_file: bool) -> Image:
    """Like `Image(source, layer=layer)`, but with no copy or rounding. Use it only to measure."""
    raster, _, file = load(source, layer=layer, keep_file=keep_file)
    image = image_of(raster)
    image._file = file
    return image
