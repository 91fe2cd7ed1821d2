"""The images for a shader's `// @input` lines: those that were given, or else layers of A."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..errors import ImageError, ShaderError
from ..images.arrays import settled
from ..images.image import Image, file_of, raster_of
from ..images.layer_meaning import is_short_for
from ..images.raster import Raster
from ..images.sources import LayeredFile, load
from ..json_object import JsonObject
from . import planner, rules

FoundInputs = dict[str, Raster | str]
"""For each name, the image or the reason why it cannot be read.

The reason is empty if there is no such image.
"""

# How many layers to keep. Layers that the shader no longer names stay too, so that a view can still
# draw the last good shader after a typing mistake.
_MOST_LAYERS = 8


def given_inputs(value: Any) -> dict[str, Image]:
    """The setting `inputs`, with each image read."""
    value = {} if value is None else value
    if not isinstance(value, Mapping) or not all(
        isinstance(name, str) and name.isascii() and name.isidentifier() for name in value
    ):
        rule = 'it must be a dict from names such as "albedo" to images'
        raise rules.refusal("inputs", value, rule)
    return {name: x if isinstance(x, Image) else Image(x) for name, x in value.items()}


@lru_cache(maxsize=16)
def declared_names(shader: str) -> tuple[str, ...]:
    try:
        return tuple(planner.call("inputNames", shader)) if "@input" in shader else ()
    except ShaderError:
        return ()  # The error is reported when the shader is drawn.


def _read_layer(a: Image | None, name: str) -> Raster | str:
    if a is None:
        return ""
    raster = raster_of(a, copy=False)
    if name in raster.input_layers:
        return raster.input_layers[name]
    if not any(is_short_for(name, layer) for layer in a.layers):
        return ""
    if (file := file_of(a)) is None:
        own = replace(raster.before_pair_range or raster, input_layers={})
        return own if is_short_for(name, a.layer) else ""
    try:
        return settled(load(file, layer=name, name=a.name).raster, copy=False)
    except ImageError as error:
        return str(error)


def with_input_layers(raster: Raster, layers: FoundInputs) -> Raster:
    kept = {name: layer for name, layer in layers.items() if isinstance(layer, Raster)}
    before = raster.before_pair_range and replace(raster.before_pair_range, input_layers=kept)
    return replace(raster, input_layers=kept, before_pair_range=before)


class InputFinder:
    """Finds inputs, and keeps the layers that it has read for as long as A's file is the same."""

    def __init__(self) -> None:
        self._layers: dict[tuple[LayeredFile | Image | None, str], Raster | str] = {}

    def layers_of(self, a: Image | None, shader: str, given: Mapping[str, Image]) -> FoundInputs:
        """The layers of A that the shader needs. This may decode A's file."""
        source, layers = a and (file_of(a) or a), self._layers
        names = [name for name in declared_names(shader) if name not in given]
        for name in names:
            if (source, name) not in layers:
                layers.setdefault((source, name), _read_layer(a, name))
        return {name: layers[source, name] for name in names}

    def find(self, a: Image | None, shader: str, given: Mapping[str, Image]) -> FoundInputs:
        """All the available inputs for this A. Layers that were kept for another A are freed."""
        source, needed = a and (file_of(a) or a), self.layers_of(a, shader, given)
        earlier = [
            (name, layer)
            for (its_source, name), layer in list(self._layers.items())
            if its_source == source and name not in needed and isinstance(layer, Raster)
        ]
        layers = dict([*earlier, *needed.items()][-_MOST_LAYERS:])
        self._layers = {(source, name): layer for name, layer in layers.items()}
        return layers | {name: raster_of(image, copy=False) for name, image in given.items()}

    def copy_for(self, shader: str) -> "InputFinder":
        copy, names = InputFinder(), declared_names(shader)
        copy._layers = {key: layer for key, layer in list(self._layers.items()) if key[1] in names}
        return copy


class DescribedInput(dict[str, Any]):
    """An input's description. It also holds the pixels, so a renderer needs only the job."""

    def __init__(self, raster: Raster) -> None:
        # Ignore a guessed white. It would make the value of an id depend on the largest id in the
        # image.
        self.raster = replace(raster, data_range=(0, 1)) if raster.is_depth_guessed else raster
        super().__init__(self.raster.describe())


def describe_inputs(found: FoundInputs) -> JsonObject:
    """The `InputImages` of src/plan/job.ts."""
    return {
        name: {"reason": one} if isinstance(one, str) else DescribedInput(one)
        for name, one in found.items()
    }


def require_inputs(shader: str, found: FoundInputs, a: Raster | None) -> None:
    """Raises ShaderError if the shader cannot be parsed, or if one of its inputs is missing."""
    planner.call("requireInputs", shader, describe_inputs(found), a and a.describe(), source=shader)


def input_rasters(settings: JsonObject) -> Iterator[Raster]:
    """The rasters of the inputs in a `RenderSettings`."""
    for described in settings.get("inputs", {}).values():
        if isinstance(described, DescribedInput):
            yield described.raster
