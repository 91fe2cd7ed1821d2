"""Reading one layer of an EXR file into its display window."""

from typing import Any

import numpy as np

from ..color.primaries import from_chromaticities
from ..color.space import LINEAR, ColorSpace, space_of
from ..printable import printable
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .decoder import Decoder
from .exr_layers import Layer, choose_layer, find_layers
from .signatures import EXR, damaged


def _read_channels(decoder: Decoder, spec: Any, layer: Layer, notes: list[str]) -> Pixels:
    types = {index: spec.channelformat(index) for index in layer.channels if index is not None}
    kinds = {str(type) for type in types.values()}
    span = range(min(types), max(types) + 1)
    if kinds in ({"half"}, {"float"}) and layer.channels == tuple(span):
        return decoder.read(spec, layer.part, span, types[span.start])
    dtype = np.float16 if kinds == {"half"} else np.float32
    # Channels are read each in its own type, since a conversion would scale integers to 0..1.
    planes = {i: decoder.read(spec, layer.part, range(i, i + 1), t) for i, t in types.items()}
    pixels = np.zeros((spec.height, spec.width, len(layer.channels)), dtype)
    for position, index in enumerate(layer.channels):
        if index is not None:
            pixels[..., position] = planes[index][..., 0]
    if "uint" in kinds:
        notes.append("32-bit integer channels were rounded to float32, exact up to 16777216.")
    if None in layer.channels:
        names = ", ".join(printable(spec.channelnames[index]) for index in types)
        notes.append(f"The layer has only the channels {names}; the third colour is zero.")
    return pixels


def _place(data: Pixels, spec: Any, notes: list[str]) -> Pixels:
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
    if (x1 - x0, y1 - y0) != (spec.width, spec.height):
        notes.append(f"{windows} has overscan outside the display window, which was left out.")
    if (x1 - x0, y1 - y0) != (width, height):
        notes.append(f"{windows} does not fill the display window; the rest is zero.")
    return pixels


def _space(chromaticities: Any, notes: list[str]) -> ColorSpace:
    try:
        return space_of(from_chromaticities(chromaticities), None) if chromaticities else LINEAR
    except (ValueError, TypeError):
        notes.append("The file's chromaticities span no colour space; sRGB's were used.")
        return LINEAR


def _names(spec: Any) -> tuple[str, list[str]]:
    return printable(spec.get_string_attribute("name")), list(map(printable, spec.channelnames))


def read_exr(decoder: Decoder, wanted: str | None) -> Raster:
    first = decoder.first_part()
    specs = [decoder.part(index) for index in range(first.get_int_attribute("oiio:subimages", 1))]
    parts: list[Any] = [spec for spec in specs if spec is not None]
    if len(parts) < len(specs):
        raise damaged(EXR, "a part cannot be read")
    layers = find_layers([_names(part) for part in parts])
    layer = choose_layer(layers, wanted)
    spec = parts[layer.part]
    check_size(spec.full_width, spec.full_height)
    notes: list[str] = []
    if wanted is None and len(layers) > 1 and (len(parts) > 1 or not layer.is_bare):
        notes.append(f"Layer {layer.name!r} was chosen of {len(layers)}; pass layer= for another.")
    if {"RY", "BY"} <= set(spec.channelnames):
        notes.append("The chroma channels RY and BY were kept as layers, not turned into colour.")
    pixels = _place(_read_channels(decoder, spec, layer, notes), spec, notes)
    chromaticities = spec.getattribute("chromaticities") or first.getattribute("chromaticities")
    is_named = len(layers) > 1 or not layer.is_bare or wanted is not None
    return Raster(
        pixels,
        # Primaries say nothing of normals or depth.
        _space(chromaticities, notes) if layer.is_color else LINEAR,
        alpha="premultiplied" if pixels.shape[2] % 2 == 0 else None,
        layer=layer.name if is_named else None,
        layers=tuple(each.name for each in layers) if is_named else (),
        notes=tuple(notes),
    )
