"""A project, and its manifest in format version 1, which must stay readable for good."""

import math
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, get_args
from uuid import uuid4

import numpy as np
from traitlets import TraitError

from ..errors import ImageError, MantisError
from ..images.color.space import LINEAR, SRGB, ColorSpace
from ..images.ranges import RangeOption, checked_range
from ..images.raster import DataRange, Pixels, Raster, SpaceSource
from ..images.size_limit import check_size
from ..json_object import JsonObject
from ..rendering import rules
from ..rendering.settings import Settings
from .digest import digest

_FORMAT = "mantis-diff"
_VERSION = 1
_DTYPES = ("uint8", "uint16", "float16", "float32")
_EXACT_DTYPES = ("int32", "uint32", "int64", "uint64")
# The first release wrote none of these.
_IMAGE_FLAGS = ("is_depth_guessed", "is_array", "is_layer_chosen")


@dataclass(frozen=True)
class Project:
    """The rasters are unpaired: a float array may yet take the space of the image beside it."""

    a: Raster | None
    b: Raster | None
    settings: JsonObject
    candidates: Mapping[str, Raster] = field(default_factory=dict)
    selected: str | None = None
    region: tuple[int, ...] | None = None
    layer: str | None = None
    data_range: RangeOption = None
    """For the pair. The rasters are as they are without it."""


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

    def member_for(raster: Raster) -> str:
        key = (raster.pixels.shape, raster.pixels.dtype, digest(raster))
        member = members.setdefault(key, f"pixels/{len(members)}.raw")
        arrays[member] = raster.pixels
        return member

    def image(raster: Raster | None) -> JsonObject | None:
        if raster is None:
            return None
        raster = raster.before_pair_range or raster
        exact = raster.exact
        return {
            "pixels": member_for(raster),
            "exact": None if exact is None else member_for(replace(raster, pixels=exact)),
            "data_range": raster.data_range,
            "space_source": raster.space_source,
            **{flag: getattr(raster, flag) for flag in _IMAGE_FLAGS},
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
        "layer": project.layer,
        "data_range": project.data_range,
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


def _optional(parent: JsonObject, key: str, *kinds: type, among: Any = None) -> Any:
    return _field(parent, key, *kinds, None, among=among) if key in parent else None


def _range(parent: JsonObject) -> DataRange | None:
    try:
        return checked_range(parent.get("data_range"))
    except ImageError as error:
        raise damaged(error) from None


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
        dtype = _field(entry, "dtype", str, among=_DTYPES + _EXACT_DTYPES)
        entries[member] = Entry(shape, np.dtype(dtype))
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
        exact = arrays.get(_optional(described, "exact", str, among=arrays))
        if arrays[member].dtype.name not in _DTYPES:
            raise damaged(f"an image's 'dtype' cannot be {arrays[member].dtype.name!r}")
        if exact is not None and exact.shape != arrays[member].shape:
            raise damaged("an image's 'exact' and 'pixels' differ in size")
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
            data_range=_range(described),
            exact=exact,
            space_source=_optional(described, "space_source", str, among=get_args(SpaceSource))
            or ("assumed" if space in (SRGB, LINEAR) else "option"),
            **{flag: _optional(described, flag, bool) or False for flag in _IMAGE_FLAGS},  # type: ignore[arg-type]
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
        _optional(manifest, "layer", str) or None,
        _range(manifest) and manifest["data_range"],
    )


def saved_settings(source: Settings) -> JsonObject:
    return {name: getattr(source, name) for name in Settings.class_trait_names()}


def restore_settings(target: Settings, saved: JsonObject) -> None:
    """The shader's text decides: it counts as a preset only while a preset still has that text."""
    target.update(**{name: value for name, value in saved.items() if name != "preset"})
    if saved["preset"] is None:
        target.preset = None
