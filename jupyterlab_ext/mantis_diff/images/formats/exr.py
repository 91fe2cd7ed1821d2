"""The layers of an EXR file, each in its display window, with its overscan and mip levels."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...errors import ImageError
from ..color.interop import space_from_interop_id
from ..color.primaries import from_chromaticities
from ..color.space import LINEAR, SPACE_REMEDY, ColorSpace, space_named, space_of
from ..integers import raster_of_ids
from ..printable import printable
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .decoder import DEEP_DATA, Decoder
from .encoded import EncodedFile
from .exr_layers import Layer, default_layer, find_layers, flat_colors
from .image_file import ImageFile, Readers, unreadable
from .samples import raster_from_samples
from .signatures import EXR, damaged

_RIPMAP = re.compile(rb"tiles\0tiledesc\0\x09\0\0\0.{8}[\x02\x12]", re.DOTALL)
_RIPMAP_LEVELS = "its ripmap levels cannot be read. Save it with mip levels, or with none."


def _read_channels(
    decoder: Decoder, spec: Any, layer: Layer, level: int, notes: list[str]
) -> Pixels:
    types = {index: spec.channelformat(index) for index in layer.channels if index is not None}
    kinds = {str(type) for type in types.values()}
    span = range(min(types), max(types) + 1)
    if len(kinds) == 1 and layer.channels == tuple(span):
        return decoder.read(spec, layer.part, span, types[span.start], level)
    # Each channel is read in its own type, since a conversion would scale integers to 0..1.
    planes = {
        index: decoder.read(spec, layer.part, range(index, index + 1), type, level)
        for index, type in types.items()
    }
    dtype = np.result_type(*planes.values())
    pixels = np.zeros((spec.height, spec.width, len(layer.channels)), dtype)
    for position, index in enumerate(layer.channels):
        if index is not None:
            pixels[..., position] = planes[index][..., 0]
    if None in layer.channels:
        names = ", ".join(printable(spec.channelnames[index]) for index in types)
        notes.append(f"The layer has only the channels {names}; the third colour is zero.")
    return pixels


def _is_cube(spec: Any) -> bool:
    """OpenImageIO gives one face as the display window of a cube map, whatever the file says."""
    return bool(spec.get_string_attribute("textureformat") == "CubeFace Environment")


def _has_overscan(spec: Any) -> bool:
    left, top = spec.x - spec.full_x, spec.y - spec.full_y
    right, bottom = spec.full_width - left - spec.width, spec.full_height - top - spec.height
    return bool(min(left, top, right, bottom) < 0) and not _is_cube(spec)


def _place(data: Pixels, spec: Any, notes: list[str]) -> Pixels:
    check_size(spec.full_width, spec.full_height)
    left, top = spec.x - spec.full_x, spec.y - spec.full_y
    width, height = spec.full_width, spec.full_height
    if (left, top, spec.width, spec.height) == (0, 0, width, height):
        return data
    x0, x1 = np.clip([left, left + spec.width], 0, width)
    y0, y1 = np.clip([top, top + spec.height], 0, height)
    pixels = np.zeros((height, width, data.shape[2]), data.dtype)
    if x1 > x0 and y1 > y0:
        pixels[y0:y1, x0:x1] = data[y0 - top : y1 - top, x0 - left : x1 - left]
    windows = f"The data window ({spec.width} x {spec.height} at {left}, {top})"
    if _has_overscan(spec):
        notes.append(
            f"{windows} has overscan outside the display window, which was left out. "
            'The layer whose name ends in "overscan" has all of it.'
        )
    if (x1 - x0, y1 - y0) != (width, height):
        notes.append(f"{windows} does not fill the display window; the rest is zero.")
    return pixels


def _space(spec: Any, first: Any, notes: list[str]) -> ColorSpace | None:
    """A part with no colour tag of its own takes the first part's. None if neither has one."""
    names = ("colorInteropID", "chromaticities")
    tagged = spec if any(spec.getattribute(name) for name in names) else first
    id, chromaticities = (tagged.getattribute(name) for name in names)
    space = space_named("aces2065-1") if first.getattribute("acesImageContainerFlag") else None
    try:
        space = space_of(from_chromaticities(chromaticities), None) if chromaticities else space
    except (ValueError, TypeError):
        notes.append(
            f"The file's chromaticities are not valid, so sRGB's were used. {SPACE_REMEDY}"
        )
    if not id or id in ("unknown", "data"):
        return space
    id = printable(str(id))
    if (named := space_from_interop_id(id)) is None:
        notes.append(
            f"The colorInteropID {id!r} is not supported; the image was taken to be "
            f"{(space or LINEAR).name}. {SPACE_REMEDY}"
        )
    elif space and named.to_srgb != space.to_srgb:
        notes.append(
            f"The colorInteropID {id!r} was used, though the file's chromaticities say "
            f"{space.name}. {SPACE_REMEDY}"
        )
    return named or space


def _read(decoder: Decoder, parts: list[Any], layer: Layer, level: int, placed: bool) -> Raster:
    notes: list[str] = []
    part = parts[layer.part]
    spec = decoder.part(layer.part, level) if level else part
    if {"RY", "BY"} <= set(part.channelnames):
        notes.append("The chroma channels RY and BY were kept as layers, not turned into colour.")
    pixels = _read_channels(decoder, spec, layer, level, notes)
    if placed and not _is_cube(part):
        pixels = _place(pixels, part, notes)
    if pixels.dtype.kind == "u":
        ids = raster_of_ids(pixels)
        return replace(ids, notes=(*notes, *ids.notes))
    # Primaries do not apply to data such as normals or depth.
    space = _space(part, parts[0], notes) if layer.is_color else None
    return raster_from_samples(pixels, space, notes, "premultiplied")


def _layer_readers(decoder: Decoder, parts: list[Any], layer: Layer) -> Readers:
    spec, read = parts[layer.part], partial(_read, decoder, parts, layer)
    if spec.deep:
        return {layer.name: unreadable(DEEP_DATA)}
    readers: Readers = {layer.name: partial(read, 0, True)}
    if _has_overscan(spec):
        readers[f"{layer.name}.overscan"] = partial(read, 0, False)
    level = 1
    while spec.tile_width and decoder.part(layer.part, level):
        readers[f"{layer.name}.mip {level}"] = partial(read, level, False)
        level += 1
    return readers


def _open_decoder(file: EncodedFile) -> Decoder:
    try:
        return Decoder(file.path, EXR)
    except ImageError as error:
        if "Subsampled" not in str(error):
            raise
    from .exr_subsampled import at_full_resolution

    return Decoder(at_full_resolution(file), EXR)


def open_exr(file: EncodedFile) -> ImageFile:
    decoder = file.stack.enter_context(_open_decoder(file))
    count = decoder.first_part().get_int_attribute("oiio:subimages", 1)
    parts: list[Any] = [decoder.part(index) for index in range(count)]
    if any(part is None for part in parts):
        raise damaged(EXR, "a part cannot be read")
    channels = [list(map(printable, part.channelnames)) for part in parts]
    titles = [printable(part.get_string_attribute("name")) for part in parts]
    layers = find_layers(list(zip(titles, channels, strict=True)))
    readers: Readers = {}
    for layer in layers:
        readers |= _layer_readers(decoder, parts, layer)
    if any(part.tile_width for part in parts) and _RIPMAP.search(file.rewound().read(1 << 20)):
        readers["ripmap levels"] = unreadable(_RIPMAP_LEVELS)
    # A channel such as LeR can also be read by its own name.
    unlisted: Readers = {
        names[index]: partial(_read, decoder, parts, Layer(names[index], part, (index,)), 0, True)
        for part, names in enumerate(channels)
        for index in flat_colors(names)
    }
    default = default_layer([each for each in layers if not parts[each.part].deep] or layers)
    note = None
    if len(layers) > 1 and (len(parts) > 1 or not default.is_bare):
        note = (
            f"Layer {default.name!r} was chosen from {len(layers)} layers; pass layer= for another."
        )
    return ImageFile(readers, (), default.name, note, not default.is_bare, unlisted)
