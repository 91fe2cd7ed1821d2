"""The `layer` and `data_range` of a pair. Each applies only to the images that can take it."""

from dataclasses import dataclass
from typing import Any

from .arrays import settled
from .file_stamps import DiskFile
from .image import (
    Image,
    chosen_space_of,
    file_of,
    loose_image_of,
    loose_raster_of,
    with_raster,
)
from .layer_meaning import is_short_for
from .option_error import OptionError
from .ranges import checked_range, with_pair_range, with_range
from .raster import DataRange, Raster
from .sources import is_array, load


def _without_pair_range(image: Image) -> Image:
    return with_raster(image, with_pair_range(loose_raster_of(image), None))


def has_chosen(image: Image, layer: str) -> bool:
    """Whether the image is that layer because it was chosen, and not by default."""
    is_it = layer == image.layer or (layer not in image.layers and is_short_for(layer, image.layer))
    return is_it and loose_raster_of(image).is_layer_chosen


def at_layer(image: Image, layer: str) -> Image:
    """Reads that layer of the image's file. An array is returned unchanged."""
    raster = loose_raster_of(image)
    if (raster.is_array and not raster.layers) or has_chosen(image, layer):
        return image
    return Image(_without_pair_range(image), layer=layer)


def at_default_layer(image: Image) -> Image:
    """The default layer of the image's file. If the file was not kept, the image itself."""
    if not (file := file_of(image)) or not loose_raster_of(image).is_layer_chosen:
        return image
    own = _without_pair_range(image)
    default = settled(load(file, name=image.name).raster, copy=False)
    default = with_range(default, own.data_range) if own.data_range else default
    return Image(with_raster(own, default))


def read_again(image: Image, file: DiskFile) -> Image:
    """Reads the image's file again, with the same options."""
    return Image(
        file.path,
        layer=image.layer if loose_raster_of(image).is_layer_chosen else None,
        color_space=chosen_space_of(image),
        data_range=_without_pair_range(image).data_range,
        channels=file.channels,
        name=image.name,
    )


@dataclass(frozen=True)
class PairOptions:
    layer: str | None = None
    data_range: DataRange | None = None

    @classmethod
    def checked(cls, layer: Any, data_range: Any) -> "PairOptions":
        if not isinstance(layer, str | None):
            raise OptionError("layer", layer, "it must be a string")
        return cls(layer, checked_range(data_range))

    def image(self, source: Any) -> Image:
        """An `Image` of the source, under these options."""
        if not isinstance(source, Image):
            source = Image(source, layer=None if is_array(source) else self.layer)
        return self._applied_to(source)

    def loose_image(self, source: Any, *, keep_file: bool = False) -> Image:
        """Like `image`, but with no copy or rounding. Use it only to measure."""
        if not isinstance(source, Image):
            layer = None if is_array(source) else self.layer
            source = loose_image_of(source, layer, keep_file=keep_file)
        loose_raster_of(source).require_present()
        return self._applied_to(source)

    def loose_raster(self, source: Any) -> Raster:
        return loose_raster_of(self.loose_image(source))

    def _applied_to(self, image: Image) -> Image:
        if self.data_range is None and loose_raster_of(image).before_pair_range:
            image = Image(image)  # The image comes from a widget, and keeps that widget's range.
        if self.layer is not None:
            image = at_layer(image, self.layer)
        return with_raster(image, with_pair_range(loose_raster_of(image), self.data_range))
