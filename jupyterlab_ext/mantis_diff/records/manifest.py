"""A project, and its manifest. Every version of the format must always stay readable."""

import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

from traitlets import TraitError

from ..errors import MantisError
from ..images.ranges import RangeOption
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..measuring.registry import builtin_metrics
from ..rendering import rules
from ..rendering.settings import Settings
from .manifest_fields import damaged, optional, range_in, required, text_in
from .manifest_frames import SavedFrames
from .manifest_images import Entry, Members, describe_image, image_in, images_in, pixel_entries

_FORMAT = "mantis-diff"
_VERSION = 2


@dataclass(frozen=True)
class Project:
    """The rasters are not paired yet, so a float array may still take the other image's space."""

    a: Raster | None
    b: Raster | None
    settings: JsonObject
    candidates: Mapping[str, Raster] = field(default_factory=dict)
    selected: str | None = None
    region: tuple[int, ...] | None = None
    layer: str | None = None
    data_range: RangeOption = None
    """The pair's range. It is not applied to the saved rasters."""
    shown_metrics: tuple[str, ...] = ()
    """Only the built-in metrics, since a project file holds no code."""
    frames: SavedFrames | None = None
    inputs: Mapping[str, Raster] = field(default_factory=dict)


def manifest_of(project: Project, members: Members) -> JsonObject:
    """The manifest without `frames` and `pixels`, which are known once the frames are written."""
    image = partial(describe_image, members=members)
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "settings": project.settings,
        "a": image(project.a),
        "b": image(project.b),
        "candidates": [{"name": name, "image": image(x)} for name, x in project.candidates.items()],
        "inputs": {name: image(x) for name, x in project.inputs.items()},
        "selected": project.selected,
        "region": project.region,
        "layer": project.layer,
        "data_range": project.data_range,
        "shown_metrics": project.shown_metrics,
    }


def entries_of(manifest: Any) -> dict[str, Entry]:
    """Checks the format and version, and lists the members that hold pixels."""
    required(manifest, "format", str, among=[_FORMAT])
    if (version := required(manifest, "version", int)) > _VERSION:
        raise MantisError(
            f"it has format version {version}, from a newer MantisDiff; this one reads up to "
            f"{_VERSION}. To open it, upgrade MantisDiff."
        )
    required(manifest, "version", int, among=range(1, _VERSION + 1))
    return pixel_entries(manifest)


def _settings(manifest: JsonObject) -> JsonObject:
    """The settings. They are checked first, so that a file cannot set another keyword or a path."""
    settings: JsonObject = required(manifest, "settings", dict)
    text_in(settings, "shader")
    text_in(settings, "preset", None)
    try:
        restore_settings(Settings(), settings)
    except TraitError as error:
        raise damaged(error) from None
    return settings


def _region(manifest: JsonObject) -> tuple[int, ...] | None:
    region = required(manifest, "region", list, None)
    try:
        return rules.region(region)
    except (TypeError, ValueError):
        raise damaged(f"the manifest's 'region' cannot be {reprlib.repr(region)}") from None


def _shown_metrics(manifest: JsonObject) -> tuple[str, ...]:
    """The names of the shown metrics, without any that this release does not know."""
    names = optional(manifest, "shown_metrics", list) or ()
    return tuple(name for name in map(str, names) if name in builtin_metrics())


def project_of(manifest: JsonObject, arrays: Mapping[str, Pixels]) -> Project:
    """The project that a manifest describes, without its frames."""
    ids = {member: uuid4().hex for member in arrays}
    image = partial(image_in, arrays=arrays, ids=ids)

    a, b = (required(manifest, side, dict, None) for side in "ab")
    candidates = {
        text_in(candidate, "name"): image(required(candidate, "image", dict))
        for candidate in required(manifest, "candidates", list)
    }
    return Project(
        None if a is None else image(a),
        None if b is None else image(b),
        _settings(manifest),
        candidates,
        required(manifest, "selected", str, None, among=candidates),
        _region(manifest),
        optional(manifest, "layer", str) or None,
        range_in(manifest) and manifest["data_range"],
        _shown_metrics(manifest),
        inputs=images_in(manifest, "inputs", arrays, ids),
    )


def saved_settings(source: Settings) -> JsonObject:
    return {name: getattr(source, name) for name in Settings.class_trait_names()}


def restore_settings(target: Settings, saved: JsonObject) -> None:
    """Applies saved settings. The shader counts as a preset only if a preset has the same text."""
    target.update(**{name: value for name, value in saved.items() if name != "preset"})
    if saved["preset"] is None:
        target.preset = None
