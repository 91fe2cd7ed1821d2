"""Showing the map of a user's metric. The shader gets each candidate's map as an input."""

import weakref
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..errors import MantisError
from ..images.color.space import LINEAR
from ..images.image import Image, absence_of, raster_of
from ..images.option_error import OptionError
from ..images.raster import Pixels, Raster
from ..measuring.compare import compare
from ..measuring.map_range import map_range
from ..measuring.registry import definition_of
from ..measuring.user_metric import Metric
from ..notes import warnings_held
from ..rendering.inputs import FoundInputs, declared_names

INPUT = "metric_map"

_SHADER = """// The map of a metric, in false colour. Brighter is worse.
// @input {input}
// @legend magma {best:g} {worst:g} {title}

const BEST = {best:#g};
const WORST = {worst:#g};

fn main(frag: Fragment) -> vec4f {{
  let value = {input}(frag.uv).r;
  return vec4f(magma((value - BEST) / (WORST - BEST) * uni.scale), 1.0);
}}
"""
_NEEDS_BOTH = "A metric's map needs both images."
_NOT_SAVED = "A project file holds a metric's maps, but not its function. Call w.show_map again."


class _Entry(NamedTuple):
    found: Raster | str
    sources: list["weakref.ref[Pixels]"]


def _key(a: Image, b: Image) -> str:
    return repr([raster_of(image, copy=False).describe() for image in (a, b)])


class MetricMaps:
    """A metric's map for each pair of images. A map is kept for as long as the pair's pixels."""

    def __init__(self, metric: Metric | None) -> None:
        self._metric = metric
        self._entries: dict[str, _Entry] = {}

    def keep(self, a: Image, b: Image, found: Raster | str) -> Raster | str:
        for key, entry in list(self._entries.items()):
            if any(source() is None for source in entry.sources):
                self._entries.pop(key, None)
        sources = [weakref.ref(raster_of(image, copy=False).pixels) for image in (a, b)]
        return self._entries.setdefault(_key(a, b), _Entry(found, sources)).found

    def _measured(self, a: Image, b: Image) -> Raster:
        if self._metric is None:
            raise MantisError(_NOT_SAVED)
        with warnings_held():
            result = compare(a, b, metrics=self._metric, resize=True)
        if (values := getattr(result, f"{self._metric.name}_map")) is None:
            rule = "it gives one number and no map; return an H x W array from its function"
            raise OptionError("metric", self._metric, rule)
        pixels = values.reshape(*values.shape, 1).copy()
        pixels.flags.writeable = False
        return Raster(pixels, LINEAR, name=self._metric.name)

    def of(self, a: Image | None, b: Image | None) -> Raster | str:
        """The map, or the reason why there is none. The first call for a pair runs the metric."""
        if a is None or b is None or absence_of(a) or absence_of(b):
            return _NEEDS_BOTH
        if entry := self._entries.get(_key(a, b)):
            return entry.found
        try:
            return self.keep(a, b, self._measured(a, b))
        except MantisError as error:
            return self.keep(a, b, str(error))

    def shader_for(self, a: Image | None, b: Image | None, others: Iterable[Image]) -> str:
        """A shader that colours all the maps over one range. Raises if B's map cannot be made."""
        if a is None or b is None or self._metric is None:
            raise MantisError(_NEEDS_BOTH)
        self.keep(a, b, self._measured(a, b))
        found = (self.of(a, image) for image in (b, *others))
        maps = {one.id: one.pixels for one in found if isinstance(one, Raster)}
        best, worst = map_range(definition_of(self._metric), list(maps.values()))
        return _SHADER.format(input=INPUT, best=best, worst=worst, title=self._metric.name)


def maps_for(metric: Any) -> MetricMaps:
    if not isinstance(metric, Metric):
        rule = 'give a Metric of your own; the presets "flip", "ssim" and "heatmap" show the others'
        raise OptionError("metric", metric, rule)
    return MetricMaps(metric)


def map_inputs(
    maps: MetricMaps | None, shader: str, a: Image | None, b: Image | None
) -> FoundInputs:
    """The metric's map as a shader input. Nothing is measured if the shader does not read it."""
    return {INPUT: maps.of(a, b)} if maps and INPUT in declared_names(shader) else {}
