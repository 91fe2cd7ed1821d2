"""DDS textures: every mip level, array item, cube face and slice.

The libraries read only some of these surfaces, and no float ones, so this module finds them itself.
"""

import struct
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..raster import Raster
from ..size_limit import check_size
from .dds_encodings import Encoding, find_encoding
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile, Readers, name_within, numbered
from .samples import raster_from_samples
from .signatures import DDS, damaged, decoding

_FACE_FLAGS, _VOLUME_FLAG, _DX10_CUBE_FLAG, _DX10_VOLUME = 0xFC00, 0x200000, 4, 4


class _Surface(NamedTuple):
    start: int
    width: int
    height: int


def _surfaces(data: bytes, encoding: Encoding) -> Iterator[tuple[str, _Surface]]:
    """Yields each surface with the name of its layer. The faces of a cube share one layer."""
    height, width, depth, levels = struct.unpack_from("<II4xII", data, 12)
    (flags,) = struct.unpack_from("<I", data, 112)
    start, items, faces = 128, 1, (flags & _FACE_FLAGS).bit_count() or 1
    is_volume = flags & _VOLUME_FLAG
    if data[84:88] == b"DX10":
        dimension, more_flags, items = struct.unpack_from("<III", data, 132)
        start, is_volume = 148, dimension == _DX10_VOLUME
        faces = 6 if more_flags & _DX10_CUBE_FLAG else faces
        # Some writers count a cube's faces among the items.
        if start + items * faces * encoding.size(width, height) > len(data):
            items //= faces
    depth = max(depth, 1) if is_volume else 1
    check_size(width, height * faces)
    if start + max(items, depth) * encoding.size(width, height) > len(data):
        raise damaged(DDS, "the file ends before its last surface")
    for item in numbered("page", items):
        for _ in range(faces):
            for level in range(min(max(levels, 1), max(width, height, depth).bit_length())):
                size = max(width >> level, 1), max(height >> level, 1)
                for page in numbered("page", depth)[: max(depth >> level, 1)]:
                    owner = item if page == MAIN else page
                    name = name_within(owner, f"mip {level}") if level else owner
                    yield name, _Surface(start, *size)
                    start += encoding.size(*size)
    if start > len(data):
        raise damaged(DDS, "the file ends before its last surface")


def open_dds(file: EncodedFile) -> ImageFile:
    encoding = find_encoding(file.data)
    layers: dict[str, list[_Surface]] = {}
    for name, surface in _surfaces(file.data, encoding):
        layers.setdefault(name, []).append(surface)

    @decoding(DDS)
    def read(faces: list[_Surface]) -> Raster:
        pixels = [
            encoding.decode(file.data[start : start + encoding.size(width, height)], width, height)
            for start, width, height in faces
        ]
        notes = ["The cube's faces were read one below the other."] if len(faces) > 1 else []
        return raster_from_samples(np.concatenate(pixels), None, notes, encoding.alpha)

    readers: Readers = {name: partial(read, faces) for name, faces in layers.items()}
    return ImageFile(readers, [name for name in readers if "mip" not in name])
