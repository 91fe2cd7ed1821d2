"""The second base class of a comparison: its shader's extra inputs, and its shader's errors."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from traitlets import observe

from ..errors import NoRendererError, RenderError, ShaderError
from ..images.image import Image, raster_if_any
from ..images.raster import Raster
from ..json_object import JsonObject
from ..private_names import has_observers
from ..rendering import picture, planner
from ..rendering.inputs import FoundInputs, InputFinder, describe_inputs, require_inputs
from . import traits
from .compared_images import ComparedImages
from .metric_maps import MetricMaps, map_inputs


class ShadedImages(ComparedImages):
    inputs = traits.InputsTrait()
    _metric_maps = traits.DerivedTrait[MetricMaps | None](None)
    diagnostics = traits.DiagnosticsTrait()

    def __init__(self) -> None:
        self._checked: tuple[object, ShaderError | None] = (None, None)
        self._input_finder = InputFinder()
        super().__init__()

    @property
    def wgsl(self) -> str:
        """The shader as WGSL. A Metal shader is translated."""
        return str(planner.call("translate", self.shader, source=self.shader))

    def found_inputs(self) -> FoundInputs:
        with self.locked():
            a, shader, given = self.image_a, self.shader, self.inputs
            b = self.image_b
        return self._input_finder.find(a, shader, given) | self.inputs_for(b)

    def inputs_for(self, b: Image | None) -> FoundInputs:
        """The inputs that depend on which image is B."""
        return map_inputs(self._metric_maps, self.shader, self.image_a, b)

    def render_settings(self) -> JsonObject:
        return super().render_settings() | {"inputs": describe_inputs(self.found_inputs())}

    def rasters(self) -> Iterator[Raster]:
        """Every image that a view may ask for."""
        for image in (self.image_a, self.image_b, *self.candidates.values()):
            if raster := raster_if_any(image):
                yield raster
        for inputs in (self.found_inputs(), *map(self.inputs_for, self.candidates.values())):
            yield from (found for found in inputs.values() if isinstance(found, Raster))

    def check_shader(self) -> ShaderError | None:
        """The shader's error, or None if no available compiler finds one."""
        settings = self.render_settings()
        shader = settings["shader"]
        if self._checked[0] != self._what_is_checked():
            try:
                require_inputs(shader, self.found_inputs(), raster_if_any(self.image_a))
                with suppress(NoRendererError):
                    picture.compile_only(settings)
            except ShaderError as error:
                self.note_compiled(shader, error)
            else:
                self.note_compiled(shader, None)
        return self._checked[1]

    def note_compiled(self, shader: str, error: ShaderError | None) -> None:
        """Records the result of compiling `shader`, unless the text has changed since."""
        with self.step():
            if shader == self.shader:
                # Keep a copy of the error, because the original's traceback would keep the images
                # alive.
                self._checked = (self._what_is_checked(), error and ShaderError(*error.args))
                keys = ("line", "column", "message")
                found = [{key: getattr(error, key) for key in keys}] if error else []
                self.set_trait("diagnostics", found)

    def _what_is_checked(self) -> object:
        """The values that the result of `check_shader` depends on.

        A missing input is an error too, and its message lists A's layers.
        """
        missing = {name: x for name, x in self.found_inputs().items() if isinstance(x, str)}
        return self.shader, missing, bool(missing) and self.image_a and self.image_a.layers

    def _prepare_for(self, values: Mapping[str, Any]) -> None:
        self._input_finder.layers_of(values["image_a"], self.shader, self.inputs)
        for image in (values["image_b"], *values["candidates"].values()):
            map_inputs(self._metric_maps, self.shader, values["image_a"], image)

    @observe("shader", "inputs", "image_a")
    def _diagnose_for_observers(self, _change: JsonObject) -> None:
        if has_observers(self, "diagnostics"):
            with suppress(RenderError):
                self.check_shader()
