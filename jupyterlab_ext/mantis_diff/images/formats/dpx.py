"""DPX files. OpenImageIO reads them, except for layouts that it gets wrong, which NumPy reads."""

import struct
from functools import partial
from typing import NamedTuple

import numpy as np

from ...errors import ImageError
from ..color.space import SPACE_REMEDY
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .decoder import Decoder
from .encoded import EncodedFile
from .image_file import ImageFile, numbered
from .orientation import upright
from .samples import fill_depth, raster_from_samples
from .signatures import DPX, damaged, decoding, unsupported

_ELEMENTS, _ELEMENT_SIZE = 780, 72
_CREATOR = slice(160, 260)
_ABGR = 52
_CHANNELS = {**dict.fromkeys((1, 2, 3, 4, 6, 8), 1), 50: 3, 51: 4, _ABGR: 4}
_TRANSFERS = {1: "printing density", 2: "linear", 3: "logarithmic", 5: "Rec. 709", 6: "Rec. 709"}
_AS_EXIF = (1, 2, 4, 3, 5, 6, 8, 7)


class _Element(NamedTuple):
    transfer: int
    layout: int
    bits: int
    packing: int
    compression: int
    start: int
    padding: int


def _element(data: bytes, order: str, index: int) -> _Element:
    fields = struct.unpack_from(order + "20xBBxBHHII", data, _ELEMENTS + index * _ELEMENT_SIZE)
    layout, transfer, bits, packing, compression, start, padding = fields
    if start in (0, 0xFFFFFFFF):
        (start,) = struct.unpack_from(order + "I", data, 4)
    return _Element(transfer % 255, layout, bits, packing, compression, start, padding)


def _rows(data: bytes, element: _Element, size: int, height: int) -> Pixels:
    """Reads the rows. Not all writers pad them to 32 bits, so the file's length decides."""
    strides = (size + element.padding,) * bool(element.padding) + (-(-size // 4) * 4, size)
    for stride in strides:
        if element.start + stride * height <= len(data):
            rows = np.frombuffer(data, np.uint8, stride * height, element.start)
            return rows.reshape(height, stride)[:, :size].copy()
    raise damaged(DPX, "the file ends before its last row")


def _bit_fields(rows: Pixels, bits: int, count: int) -> Pixels:
    digits = np.unpackbits(rows, axis=1, count=count * bits).reshape(len(rows), count, bits)
    return np.asarray(digits @ (1 << np.arange(bits - 1, -1, -1, dtype=np.uint16)))


def _samples(data: bytes, order: str, element: _Element, count: int, height: int) -> Pixels | None:
    """Reads rows of `count` samples. Returns None for a layout that is left to OpenImageIO."""
    bits = element.bits
    if bits < 8:
        return _bit_fields(_rows(data, element, -(-count * bits // 8), height), bits, count)
    # ImageMagick stores 32 bits as integers, where the standard has floats.
    if bits in (8, 16) or (bits == 32 and b"imagemagick" in data[_CREATOR].lower()):
        return _rows(data, element, count * bits // 8, height).view(f"{order}u{bits // 8}")
    if bits != 12 or element.packing not in (1, 2):
        return None
    rows = _rows(data, element, count * 2, height)
    words: Pixels = rows.view(order + "u2")
    if element.packing == 2:
        return words & 0xFFF
    # ImageMagick packs RGBA tightly, whatever its header says, and leaves the row's end empty.
    is_tight = (words & 0xF).any() and not rows[:, -(-count * 3 // 2) :].any() and count > 3
    return _bit_fields(rows, 12, count) if is_tight else words >> 4


def _pixels(file: EncodedFile, order: str, index: int, width: int, height: int) -> Pixels:
    element = _element(file.data, order, index)
    if element.layout in _CHANNELS and not element.compression:
        samples = _samples(file.data, order, element, width * _CHANNELS[element.layout], height)
        if samples is not None:
            pixels = fill_depth(samples, element.bits).reshape(height, width, -1)
            return pixels[..., ::-1] if element.layout == _ABGR else pixels
    try:
        with Decoder(file.path, DPX) as decoder:
            pixels = decoder.read_all(index)
    except ImageError:
        if element.layout in _CHANNELS:
            raise
        raise unsupported(DPX, f"descriptor {element.layout} at {element.bits} bits") from None
    if element.bits in (10, 12) and element.layout in _CHANNELS:
        # OpenImageIO repeats bits to fill 16, but our other formats scale and round.
        return fill_depth(pixels >> 16 - element.bits, element.bits)
    return pixels


def open_dpx(file: EncodedFile) -> ImageFile:
    order = ">" if file.data.startswith(b"SDPX") else "<"
    orientation, count, width, height = struct.unpack_from(order + "HHII", file.data, 768)
    check_size(width, height)

    @decoding(DPX)
    def read(index: int) -> Raster:
        pixels = _pixels(file, order, index, width, height)
        notes = []
        if transfer := _element(file.data, order, index).transfer:
            title = _TRANSFERS.get(transfer, f"number {transfer}")
            notes.append(f"The header's transfer curve ({title}) was not applied. {SPACE_REMEDY}")
        pixels = upright(pixels, _AS_EXIF[orientation] if orientation < 8 else 1, notes)
        return raster_from_samples(pixels, None, notes)

    names = numbered("element", count if count <= 8 else 1)
    return ImageFile({name: partial(read, index) for index, name in enumerate(names)})
