"""Saving a comparison to a project file, and opening it again."""

from collections.abc import Mapping
from functools import partial
from typing import TypeVar

from ..comparison.metric_maps import MetricMaps
from ..comparison.model import Comparison
from ..comparison.reading import A, B, Place, sources_in
from ..frames.sequence import Frames
from ..images.image import Image, image_of, raster_of
from ..images.paths import FilePath
from ..images.raster import Raster
from ..rendering.inputs import InputFinder, with_input_layers
from .manifest import Project, restore_settings, saved_settings
from .manifest_frames import SavedFrames
from .project import read_project, write_project

AnyComparison = TypeVar("AnyComparison", bound=Comparison)


def save_comparison(path: FilePath, comparison: Comparison) -> None:
    now = comparison.detached()
    a = None if now.image_a is None else _with_inputs(now, now.image_a)
    b = None if now.image_b is None else raster_of(now.image_b, copy=False)
    inputs = {name: raster_of(image, copy=False) for name, image in now.inputs.items()}
    inputs |= _saved_maps(now)
    candidates = {name: raster_of(image, copy=False) for name, image in now.candidates.items()}
    metrics = tuple(one for one in now.shown_metrics if isinstance(one, str))
    choices = (now.selected, now.region, now.layer, now.data_range, metrics)
    frames = _saved_frames(now)
    write_project(path, Project(a, b, saved_settings(now), candidates, *choices, frames, inputs))


def _with_inputs(comparison: Comparison, a: Image) -> Raster:
    """Image A with the layers that the shader reads, since A's file is not saved."""
    layers = InputFinder().layers_of(a, comparison.shader, comparison.inputs)
    return with_input_layers(raster_of(a, copy=False), layers)


def _tested(comparison: Comparison) -> dict[str, Image | None]:
    """B and the candidates, by the input names of their saved maps. No shader can use those."""
    candidates = {f"map of candidate {name}": x for name, x in comparison.candidates.items()}
    return {"map of B": comparison.image_b, **candidates}


def _saved_maps(comparison: Comparison) -> dict[str, Raster]:
    """The maps that a metric returned. They are saved because its function cannot be."""
    return {
        name: found
        for name, image in _tested(comparison).items()
        for found in comparison.inputs_for(image).values()
        if isinstance(found, Raster)
    }


def _restore_maps(comparison: Comparison, inputs: Mapping[str, Raster]) -> None:
    a, maps = comparison.image_a, MetricMaps(None)
    for name, image in _tested(comparison).items():
        if a and image and name in inputs:
            maps.keep(a, image, inputs[name])
            comparison.set_trait("_metric_maps", maps)


def _saved_frames(comparison: Comparison) -> SavedFrames | None:
    lineup = comparison.lineup
    if not lineup.rows:
        return None
    sequences = {sequence: lineup.filled(sequence) for sequence in lineup.sequences}
    found = {
        place: lineup.sequence_of(image)
        for place, image in sources_in(comparison.reading_values()).items()
    }
    places = {place: sequences[x] for place, x in found.items() if x is not None}
    return SavedFrames(
        lineup.names, lineup.index, places, lineup.options, partial(_with_inputs, comparison)
    )


def open_comparison(path: FilePath, kind: type[AnyComparison]) -> AnyComparison:
    saved = read_project(path)
    places = saved.frames.places if saved.frames else {}

    def source(place: Place, raster: Raster | None) -> Frames | Image | None:
        return places.get(place, None if raster is None else image_of(raster))

    comparison = kind(
        source(A, saved.a),
        candidates={name: source(("candidates", name), x) for name, x in saved.candidates.items()},
        inputs={
            name: image_of(raster) for name, raster in saved.inputs.items() if name.isidentifier()
        },
        selected=saved.selected,
        region=saved.region,
        data_range=saved.data_range,
        shown_metrics=saved.shown_metrics,
    )
    if saved.selected is None or not saved.frames:
        comparison.image_b = source(B, saved.b)
    # The images already hold that layer, and have no file to read it from again.
    Comparison.layer.keep(comparison, saved.layer)
    if saved.frames:
        comparison.frame = saved.frames.shown
    _restore_maps(comparison, saved.inputs)
    restore_settings(comparison, saved.settings)
    return comparison
