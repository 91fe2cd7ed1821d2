"""A project, and its manifest in format version 1, which must stay readable for good."""

import math
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

import numpy as np
from traitlets import TraitError

from ..errors import ImageError, MantisError
from ..images.color.space import ColorSpace
from ..images.raster import Pixels, Raster
from ..images.size_limit import check_size
from ..json_object import JsonObject
from ..rendering import rules
from ..rendering.settings import Settings
from .digest import digest

_FORMAT = "mantis-diff"
_VERSION = 1
_DTYPES = ("uint8", "uint16", "float16", "float32")


@dataclass(frozen=True)
class Project:
    """The rasters are unpaired: a float array may yet take the space of the image beside it."""

    a: Raster | None
    b: Raster | None
    settings: JsonObject
    candidates: Mapping[str, Raster] = field(default_factory=dict)
    selected: str | None = None
    region: tuple[int, ...] | None = None


class Entry(NamedTuple):
    """What a member of the zip holds."""

    shape: tuple[int, int, int]
    dtype: np.dtype[Any]

    @property
    def size(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize


def damaged(detail: object) -> MantisError:
    return MantisError(
        f"it is damaged, or not a MantisDiff project ({str(detail).rstrip('.')}). "
        "Copy or save it again."
    )


def manifest_of(project: Project) -> tuple[JsonObject, dict[str, Pixels]]:
    """The manifest, and the pixels for each member that it names. Equal pixels share a member."""
    members: dict[object, str] = {}
    arrays: dict[str, Pixels] = {}

    def image(raster: Raster | None) -> JsonObject | None:
        if raster is None:
            return None
        key = (raster.pixels.shape, raster.pixels.dtype, digest(raster))
        member = members.setdefault(key, f"pixels/{len(members)}.raw")
        arrays[member] = raster.pixels
        return {
            "pixels": member,
            "space": raster.space.describe(),
            "alpha": raster.alpha,
            "adopts_space": raster.adopts_space,
            "name": raster.name,
            "layer": raster.layer,
            "notes": raster.notes,
        }

    manifest = {
        "format": _FORMAT,
        "version": _VERSION,
        "settings": project.settings,
        "a": image(project.a),
        "b": image(project.b),
        "candidates": [{"name": name, "image": image(x)} for name, x in project.candidates.items()],
        "selected": project.selected,
        "region": project.region,
        "pixels": {
            member: dict(zip(("height", "width", "channels"), array.shape, strict=True))
            | {"dtype": array.dtype.name}
            for member, array in arrays.items()
        },
    }
    return manifest, arrays


def _field(parent: Any, key: str, *kinds: type | None, among: Any = None) -> Any:
    if not isinstance(parent, dict) or key not in parent:
        raise damaged(f"the manifest lacks {key!r}")
    value = parent[key]
    kind = None if value is None else type(value)
    if kind not in kinds or not (among is None or value is None or value in among):
        raise damaged(f"the manifest's {key!r} cannot be {reprlib.repr(value)}")
    return value


def _text(parent: Any, key: str, *kinds: None) -> Any:
    return _field(parent, key, str, *kinds)


def entries_of(manifest: Any) -> dict[str, Entry]:
    """Checks the format and version, and lists the members that hold pixels."""
    _field(manifest, "format", str, among=[_FORMAT])
    if (version := _field(manifest, "version", int)) > _VERSION:
        raise MantisError(
            f"it has format version {version}, from a newer MantisDiff; this one reads version "
            f"{_VERSION}. Run `pip install --upgrade mantis-diff`."
        )
    _field(manifest, "version", int, among=[_VERSION])
    entries = {}
    for member, entry in _field(manifest, "pixels", dict).items():
        width, height = _field(entry, "width", int), _field(entry, "height", int)
        check_size(width, height)
        shape = (height, width, _field(entry, "channels", int, among=range(1, 5)))
        entries[member] = Entry(shape, np.dtype(_field(entry, "dtype", str, among=_DTYPES)))
    return entries


def _settings(manifest: JsonObject) -> JsonObject:
    """Tried out first, so that no other keyword of the widget, such as a path, gets through."""
    settings: JsonObject = _field(manifest, "settings", dict)
    _text(settings, "shader")
    _text(settings, "preset", None)
    try:
        restore_settings(Settings(), settings)
    except TraitError as error:
        raise damaged(error) from None
    return settings


def _region(manifest: JsonObject) -> tuple[int, ...] | None:
    region = _field(manifest, "region", list, None)
    try:
        return rules.region(region)
    except (TypeError, ValueError):
        raise damaged(f"the manifest's 'region' cannot be {reprlib.repr(region)}") from None


def project_of(manifest: JsonObject, arrays: dict[str, Pixels]) -> Project:
    ids = {member: uuid4().hex for member in arrays}

    def image(described: JsonObject) -> Raster:
        member = _field(described, "pixels", str, among=arrays)
        layer = _text(described, "layer", None)
        try:
            space = ColorSpace.from_description(_field(described, "space", dict))
        except (ImageError, OverflowError) as error:
            raise damaged(error) from None
        return Raster(
            arrays[member],
            space,
            _field(described, "alpha", str, None, among=("straight", "premultiplied")),
            _field(described, "adopts_space", bool),
            name=_text(described, "name", None),
            layer=layer,
            layers=() if layer is None else (layer,),
            notes=tuple(map(str, _field(described, "notes", list))),
            id=ids[member],
        )

    a, b = (_field(manifest, side, dict, None) for side in "ab")
    candidates = {
        _text(candidate, "name"): image(_field(candidate, "image", dict))
        for candidate in _field(manifest, "candidates", list)
    }
    return Project(
        None if a is None else image(a),
        None if b is None else image(b),
        _settings(manifest),
        candidates,
        _field(manifest, "selected", str, None, among=candidates),
        _region(manifest),
    )


def saved_settings(source: Settings) -> JsonObject:
    return {name: getattr(source, name) for name in Settings.class_trait_names()}


def restore_settings(target: Settings, saved: JsonObject) -> None:
    """The shader's text decides: it counts as a preset only while a preset still has that text."""
    target.update(**{name: value for name, value in saved.items() if name != "preset"})
    if saved["preset"] is None:
        target.preset = None
