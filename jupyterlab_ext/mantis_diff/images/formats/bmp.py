"""BMP files.

Pillow reads those with a palette, since OpenImageIO refuses valid run lengths. NumPy unpacks the
rest, since both libraries misread or refuse some sets of bit masks.
"""

import struct

import numpy as np

from ..color.icc import space_from_profile
from ..color.space import SPACE_REMEDY, SRGB, ColorSpace
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .decoder import decode_first
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile
from .pillow_decoder import open_with_pillow, strict_pillow
from .samples import raster_from_samples, unpack_masks, without_padding
from .signatures import BMP, damaged, decoding, unsupported

_FILE_HEADER = 14
_PLAIN, _MASKS, _ALPHA_MASKS = 0, 3, 6
_PLAIN_MASKS = {
    16: (0x7C00, 0x3E0, 0x1F),
    24: (0xFF0000, 0xFF00, 0xFF),
    32: (0xFF0000, 0xFF00, 0xFF, 0xFF000000),
}


def _with_palette(file: EncodedFile, compression: int) -> Pixels:
    if compression == _PLAIN:
        return decode_first(file)[0]
    with strict_pillow():
        image = open_with_pillow(file.data, "BMP")
        return np.asarray(image if image.mode == "L" else image.convert("RGB"))


def _pixels(file: EncodedFile, start: int, header: int) -> Pixels:
    data = file.data
    width, height, bits = struct.unpack_from("<HH2xH" if header == 12 else "<ii2xH", data, 18)
    compression = int.from_bytes(data[30:34], "little") if header > 16 else _PLAIN
    check_size(width, abs(height))
    if 0 < bits <= 8:
        return _with_palette(file, compression)
    if bits not in _PLAIN_MASKS or compression not in (_PLAIN, _MASKS, _ALPHA_MASKS):
        raise unsupported(BMP, f"{bits} bits with compression {compression}")
    masks = _PLAIN_MASKS[bits]
    if compression != _PLAIN:
        masks = struct.unpack_from("<4I", data, 54)
        has_alpha = masks[3] and (header >= 56 or compression == _ALPHA_MASKS)
        masks = masks if has_alpha else masks[:3]
    row, stride = width * bits // 8, (width * bits + 31) // 32 * 4
    if len(data) < start + stride * (abs(height) - 1) + row:
        raise damaged(BMP, "the file ends before its last row")
    shape, strides = (abs(height), width, bits // 8), (stride, bits // 8, 1)
    cells: Pixels = np.ndarray(shape, np.uint8, data, start, strides)
    return unpack_masks(cells[::-1] if height > 0 else cells, masks)


def _space(data: bytes, header: int, notes: list[str]) -> ColorSpace | None:
    kind = data[70:74][::-1] if header >= 108 else b""
    if kind == b"MBED" and header >= 124:
        start, size = struct.unpack_from("<II", data, 126)
        return space_from_profile(data[_FILE_HEADER + start :][:size], SRGB, notes)
    if kind == b"LINK":
        notes.append(f"The file links to a colour profile, which was not applied. {SPACE_REMEDY}")
    elif kind == bytes(4) and any(data[74:122]):
        notes.append(f"The header's primaries and gamma were not applied. {SPACE_REMEDY}")
    return None


def open_bmp(file: EncodedFile) -> ImageFile:
    @decoding(BMP)
    def read() -> Raster:
        notes: list[str] = []
        start, header = struct.unpack_from("<II", file.data, 10)
        pixels = without_padding(_pixels(file, start, header), notes)
        return raster_from_samples(pixels, _space(file.data, header, notes), notes)

    return ImageFile({MAIN: read})
