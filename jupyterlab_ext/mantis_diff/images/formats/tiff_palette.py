"""Mending the palettes of TIFF files for OpenImageIO.

It divides each 16-bit entry by 257, rounding down. Pillow and others store v * 256, so every
colour would come out one step dark.
"""

import struct
from typing import BinaryIO

import numpy as np

_COLOR_MAP = 320


def _find_palette(file: BinaryIO) -> tuple[str, int, int] | None:
    """The byte order, offset and length of the first page's palette."""
    head = file.read(16)
    order = "<" if head[:2] == b"II" else ">"
    is_big = b"+" in head[2:4]
    count, word = ("Q", "Q") if is_big else ("H", "I")
    file.seek(struct.unpack_from(order + word, head, 8 if is_big else 4)[0])
    (entries,) = struct.unpack(order + count, file.read(struct.calcsize(count)))
    entry = struct.Struct(f"{order}HH{word}{word}")
    for _ in range(min(entries, 65535)):
        tag, _type, length, offset = entry.unpack(file.read(entry.size))
        if tag == _COLOR_MAP:
            return order, offset, length
    return None


def with_mended_palette(file: BinaryIO) -> bytes | None:
    """The file with each entry's high byte repeated; None if there is nothing to mend."""
    try:
        if (found := _find_palette(file)) is None:
            return None
        order, offset, length = found
        file.seek(0)
        data = bytearray(file.read())
        palette = np.frombuffer(data, order + "u2", length, offset)
    except (struct.error, ValueError, OverflowError, OSError):
        return None  # The decoder will say what is wrong.
    palette[:] = (palette >> 8) * 257
    return bytes(data)
