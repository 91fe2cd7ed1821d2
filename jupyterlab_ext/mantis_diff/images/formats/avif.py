"""AVIF, through Pillow. Files of 10 and 12 bits go through imagecodecs, which keeps every bit."""

import struct
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ..color.cicp import space_from_cicp
from ..raster import Pixels, Raster
from .boxes import Box, boxes, boxes_at
from .encoded import EncodedFile
from .image_file import ImageFile, Readers, numbered
from .orientation import ORIENTATION_TAG, upright
from .pillow_decoder import open_with_pillow, raster_of_decoded
from .samples import fill_depth
from .signatures import AVIF, decoding

_GAIN_MAP_NOTE = (
    "This AVIF has a gain map for HDR displays, which was not applied. It is among the layers: "
    "pass layer= to read it."
)


def _number(data: bytes, box: Box, short_versions: int = 1) -> slice:
    """Where a box's first number is. It has 2 or 4 bytes, depending on the box's version."""
    return slice(box.start + 4, box.start + (6 if data[box.start] < short_versions else 8))


def _properties(data: bytes, item: int) -> list[Box]:
    """The boxes that describe one image in the file."""
    (holder,) = boxes_at(data, b"meta", b"iprp", b"ipco")
    properties = list(boxes(data, holder.start, holder.end))
    for table in boxes_at(data, b"meta", b"iprp", b"ipma"):
        id_size, size = 4 if data[table.start] else 2, 2 if data[table.start + 3] & 1 else 1
        start = table.start + 8
        while start < table.end:
            first = start + id_size + 1
            end = first + size * data[first - 1]
            if int.from_bytes(data[start : start + id_size]) == item:
                numbers = np.frombuffer(data[first:end], f">u{size}") & (1 << 8 * size - 1) - 1
                return [properties[number - 1] for number in numbers if number]
            start = end
    return []


def _other_items(data: bytes, primary: int) -> list[int]:
    """The images that are not part of the main one, such as depth or a gain map."""
    kinds = {}
    for table in boxes_at(data, b"meta", b"iinf"):
        for entry in boxes(data, _number(data, table).stop, table.end):
            place = _number(data, entry, short_versions=3)
            kinds[int.from_bytes(data[place])] = data[place.stop + 2 : place.stop + 6]
    used = {primary}
    for table in boxes_at(data, b"meta", b"iref"):
        size = 4 if data[table.start] else 2
        for link in boxes(data, table.start + 4, table.end):
            source = int.from_bytes(data[link.start : link.start + size])
            if link.kind == b"thmb":
                used.add(source)
            elif link.kind == b"dimg" and kinds.get(source) == b"grid":
                used.update(np.frombuffer(data[link.start + size + 2 : link.end], f">u{size}"))
    return [
        item
        for item, kind in kinds.items()
        if kind in (b"av01", b"grid")
        and item not in used
        and not any(b":alpha" in data[box.start : box.end] for box in _properties(data, item))
    ]


def _depth(data: bytes, properties: list[Box]) -> int:
    for box in properties:
        if box.kind == b"pixi":
            return data[box.start + 5]
    start = next((box.start for box in properties if box.kind == b"av1C"), data.find(b"av1C") + 4)
    return 12 if data[start + 2] & 0x20 else 10 if data[start + 2] & 0x40 else 8


def _frame_readers(data: bytes, properties: list[Box]) -> Readers:
    image = open_with_pillow(data, "AVIF")
    depth = _depth(data, properties)
    tags = [data[box.start : box.end] for box in properties if box.kind == b"colr"]

    @cache
    def deep_frames() -> Pixels:
        import imagecodecs

        return imagecodecs.avif_decode(data).reshape(image.n_frames, *image.size[::-1], -1)

    @decoding(AVIF)
    def read(index: int) -> Raster:
        image.seek(index)
        raster = raster_of_decoded(image)
        if depth > 8:
            orientation = image.getexif().get(ORIENTATION_TAG, 1)
            pixels = upright(fill_depth(deep_frames()[index], depth), orientation, [])
            raster = replace(raster, pixels=pixels)
        codes = next((tag[4:8] for tag in tags if tag.startswith(b"nclx")), None)
        if codes is None or image.info.get("icc_profile"):
            return raster
        notes = list(raster.notes)
        primaries, transfer = struct.unpack(">HH", codes)
        space = space_from_cicp(primaries, transfer, notes)
        return replace(raster, space=space, space_source="tag", notes=tuple(notes))

    names = numbered("frame", image.n_frames)
    return {name: partial(read, index) for index, name in enumerate(names)}


def open_avif(file: EncodedFile) -> ImageFile:
    data = file.data
    pointer = next((_number(data, box) for box in boxes_at(data, b"meta", b"pitm")), None)
    primary = int.from_bytes(data[pointer]) if pointer else 0
    readers = _frame_readers(data, _properties(data, primary) if pointer else [])
    frames = list(readers)
    if pointer is None:
        return ImageFile(readers, frames)

    @decoding(AVIF)
    def read_item(item: int) -> Raster:
        """The decoders read only the main image, so make this item the main one in a copy."""
        name = item.to_bytes(pointer.stop - pointer.start)
        copy = data[: pointer.start] + name + data[pointer.stop :]
        return next(iter(_frame_readers(copy, _properties(data, item)).values()))()

    for index, item in enumerate(_other_items(data, primary)):
        readers[f"image {index + 2}"] = partial(read_item, item)
    has_gain_map = b"tmap" in data[: int.from_bytes(data[:4])]
    return ImageFile(readers, frames, default_note=_GAIN_MAP_NOTE if has_gain_map else None)
