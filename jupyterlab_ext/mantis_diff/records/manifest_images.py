"""An image in a manifest, and the members of the zip that hold pixels."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, get_args

import numpy as np

from ..errors import ImageError
from ..images.color.space import LINEAR, SRGB, ColorSpace
from ..images.raster import STORED_TYPES, Pixels, Raster, SpaceSource
from ..images.size_limit import check_size
from ..json_object import JsonObject
from .digest import digest
from .manifest_fields import damaged, optional, range_in, required, text_in

_EXACT_DTYPES = ("int32", "uint32", "int64", "uint64")
# Version 1 has none of these.
_IMAGE_FLAGS = ("is_depth_guessed", "is_array", "is_layer_chosen")


class Entry(NamedTuple):
    """What a member of the zip holds."""

    shape: tuple[int, int, int]
    dtype: np.dtype[Any]

    @property
    def size(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize


class Members:
    """Names the zip's members while a manifest is made. Images with equal pixels share a member."""

    def __init__(self) -> None:
        self._names: dict[object, str] = {}
        self.entries: dict[str, Entry] = {}
        self.unwritten: dict[str, Pixels] = {}

    def add(self, raster: Raster) -> str:
        entry = Entry(raster.pixels.shape, raster.pixels.dtype)
        name = self._names.setdefault((entry, digest(raster)), f"pixels/{len(self._names)}.raw")
        if name not in self.entries:
            self.entries[name], self.unwritten[name] = entry, raster.pixels
        return name

    def describe(self) -> JsonObject:
        return {
            name: dict(zip(("height", "width", "channels"), entry.shape, strict=True))
            | {"dtype": entry.dtype.name}
            for name, entry in self.entries.items()
        }


def pixel_entries(manifest: JsonObject) -> dict[str, Entry]:
    entries = {}
    for member, entry in required(manifest, "pixels", dict).items():
        width, height = required(entry, "width", int), required(entry, "height", int)
        check_size(width, height)
        shape = (height, width, required(entry, "channels", int, among=range(1, 5)))
        dtype = required(entry, "dtype", str, among=STORED_TYPES + _EXACT_DTYPES)
        entries[member] = Entry(shape, np.dtype(dtype))
    return entries


def describe_image(raster: Raster | None, members: Members) -> JsonObject | None:
    if raster is None:
        return None
    raster = raster.before_pair_range or raster
    layers = {name: describe_image(x, members) for name, x in raster.input_layers.items()}
    exact = raster.exact
    return {
        "pixels": members.add(raster),
        "exact": None if exact is None else members.add(replace(raster, pixels=exact)),
        "data_range": raster.data_range,
        "space_source": raster.space_source,
        **{flag: getattr(raster, flag) for flag in _IMAGE_FLAGS},
        "space": raster.space.describe(),
        "alpha": raster.alpha,
        "adopts_space": raster.adopts_space,
        "name": raster.name,
        "layer": raster.layer,
        "absence": raster.absence,
        "notes": raster.notes,
        "input_layers": layers,
    }


def image_in(described: JsonObject, arrays: Mapping[str, Pixels], ids: Mapping[str, str]) -> Raster:
    """The raster that a manifest describes. `ids` has the id of each member's pixels."""
    member = required(described, "pixels", str, among=arrays)
    pixels = arrays[member]
    exact = arrays.get(optional(described, "exact", str, among=arrays))
    if pixels.dtype.name not in STORED_TYPES:
        raise damaged(f"an image's 'dtype' cannot be {pixels.dtype.name!r}")
    if exact is not None and exact.shape != pixels.shape:
        raise damaged("an image's 'exact' and 'pixels' differ in size")
    layer = text_in(described, "layer", None)
    try:
        space = ColorSpace.from_description(required(described, "space", dict))
    except (ImageError, OverflowError) as error:
        raise damaged(error) from None
    return Raster(
        pixels,
        space,
        required(described, "alpha", str, None, among=("straight", "premultiplied")),
        required(described, "adopts_space", bool),
        name=text_in(described, "name", None),
        layer=layer,
        layers=() if layer is None else (layer,),
        notes=tuple(map(str, required(described, "notes", list))),
        id=ids[member],
        data_range=range_in(described),
        exact=exact,
        input_layers=images_in(described, "input_layers", arrays, ids),
        absence=optional(described, "absence", str),
        space_source=optional(described, "space_source", str, among=get_args(SpaceSource))
        or ("assumed" if space in (SRGB, LINEAR) else "option"),
        **{flag: optional(described, flag, bool) or False for flag in _IMAGE_FLAGS},  # type: ignore[arg-type]
    )


def images_in(
    parent: JsonObject, key: str, arrays: Mapping[str, Pixels], ids: Mapping[str, str]
) -> dict[str, Raster]:
    """Reads images by name, without their own layers. Version 1 does not have these keys."""
    images = optional(parent, key, dict) or {}
    return {
        name: image_in(required(images, name, dict) | {"input_layers": None}, arrays, ids)
        for name in images
    }
