"""JPEG 2000, through imagecodecs: OpenImageIO refuses grey with alpha, and extra bands."""

import struct
from functools import cache

import imagecodecs
import numpy as np

from ..color.icc import space_from_profile
from ..color.models import cmyk_to_rgb
from ..color.space import SPACE_REMEDY, SRGB, ColorSpace
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .bands import band_readers, bands_note
from .boxes import boxes_at
from .decoder import decode_first
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile
from .samples import fill_depth, raster_from_samples
from .signatures import JPEG_2000, damaged, decoding

_ENUMERATED = 1
_SRGB_KINDS = (0, 16, 17)  # Unstated, sRGB and grey.
_CMYK, _SYCC = 12, 18


def _space(color: bytes, notes: list[str]) -> ColorSpace | None:
    if not color:
        return None
    if color[0] != _ENUMERATED:
        return space_from_profile(color[3:], SRGB, notes)
    if (kind := int.from_bytes(color[3:7])) not in (*_SRGB_KINDS, _CMYK, _SYCC):
        notes.append(f"The file's colour space (number {kind}) was not applied. {SPACE_REMEDY}")
    return None


def open_jpeg_2000(file: EncodedFile) -> ImageFile:
    data = stream = file.data
    color = palette = b""
    if not data.startswith(b"\xff\x4f"):
        found = boxes_at(data, b"jp2c")
        if not found or found[0].end > len(data):
            raise damaged(JPEG_2000, "the file ends before its pixels do")
        stream = data[found[0].start : found[0].end]
        color, palette = (
            next((data[box.start : box.end] for box in boxes_at(data, b"jp2h", kind)), b"")
            for kind in (b"colr", b"pclr")
        )
    right, bottom, left, top, count = struct.unpack_from(">8x4I16xH", stream)
    check_size(right - left, bottom - top)
    components = list(struct.iter_unpack("3B", stream[42 : 42 + 3 * count]))
    kind = int.from_bytes(color[3:7]) if color[:1] == bytes([_ENUMERATED]) else None
    is_cmyk = kind == _CMYK and count >= 4

    @cache
    def decode() -> Pixels:
        if palette or any(each != (components[0][0], 1, 1) for each in components):
            # Only OpenImageIO reads palettes, and components that differ in size or depth.
            return decode_first(file)[0]
        # Given the whole file, the decoder would apply its profile too.
        pixels = imagecodecs.jpeg2k_decode(data if kind == _SYCC else stream, planar=False)
        return fill_depth(np.atleast_3d(pixels), (components[0][0] & 0x7F) + 1)

    @decoding(JPEG_2000)
    def read(bands: slice) -> Raster:
        notes: list[str] = []
        space = None if bands.start else _space(color, notes)
        pixels = decode()[..., bands]
        if is_cmyk and not bands.start:
            pixels = cmyk_to_rgb(pixels, notes)
        return raster_from_samples(pixels, space, notes)

    readers = band_readers(MAIN, count, read)
    if is_cmyk:
        readers["cmyk"] = decoding(JPEG_2000)(
            lambda: raster_from_samples(decode()[..., :4], alpha=None)
        )
    return ImageFile(readers, default_note=bands_note(count))
