"""JPEG XL. OpenImageIO reads colour tags and plain still images, and imagecodecs the rest."""

from functools import cache, partial
from typing import Any, NamedTuple

import imagecodecs
import numpy as np

from ...errors import ImageError
from ..color.cicp import space_from_cicp
from ..color.icc import space_from_profile
from ..color.space import SPACE_REMEDY, SRGB, ColorSpace
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .bands import band_readers, bands_note
from .boxes import boxes
from .decoder import Decoder, decode_first, profile_in
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile, Readers, numbered, unreadable
from .samples import fill_depth, raster_from_samples
from .signatures import JPEG_XL, decoding

_RATIOS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))
_SIDE = ((1, 9), (1, 13), (1, 18), (1, 30))


class _Bits:
    """The fields of the header, least significant bit first."""

    def __init__(self, data: bytes) -> None:
        self._rest = int.from_bytes(data, "little")

    def take(self, count: int = 1) -> int:
        value, self._rest = self._rest & (1 << count) - 1, self._rest >> count
        return value

    def choice(self, *forms: tuple[int, int]) -> int:
        """Two bits choose a form: an offset, and how many more bits to add to it."""
        offset, count = forms[self.take(2)]
        return offset + self.take(count)

    def size(self) -> tuple[int, int]:
        is_small = self.take()
        height = 8 * (self.take(5) + 1) if is_small else self.choice(*_SIDE)
        if ratio := self.take(3):
            return height * _RATIOS[ratio - 1][0] // _RATIOS[ratio - 1][1], height
        return 8 * (self.take(5) + 1) if is_small else self.choice(*_SIDE), height


class _Header(NamedTuple):
    size: tuple[int, int]
    is_animated: bool = False
    bits: int = 8
    extra_channels: int = 0


def _skip_preview(bits: _Bits) -> None:
    is_in_eighths = bits.take()
    forms = (
        ((1, 0), (2, 0), (1, 5), (33, 9)) if is_in_eighths else ((1, 6), (1, 8), (1, 10), (1, 12))
    )
    bits.choice(*forms)
    if not bits.take(3):
        bits.choice(*forms)


def _read_header(data: bytes) -> _Header:
    """Parses the header, since neither library gives these facts without decoding every frame."""
    if not data.startswith(b"\xff\x0a"):
        parts = [box for box in boxes(data) if box.kind in (b"jxlc", b"jxlp")]
        data = b"".join(data[box.start + 4 * (box.kind == b"jxlp") : box.end] for box in parts)
    bits = _Bits(data[2:66])
    size = bits.size()
    check_size(*size)
    if bits.take():
        return _Header(size)
    is_animated = False
    if bits.take():
        bits.take(3)  # The orientation, which the decoders apply.
        if bits.take():
            bits.size()
        if bits.take():
            _skip_preview(bits)
        if is_animated := bool(bits.take()):
            bits.choice((100, 0), (1000, 0), (1, 10), (1, 30))
            bits.choice((1, 0), (1001, 0), (1, 8), (1, 10))
            bits.choice((0, 0), (0, 3), (0, 16), (0, 32))
            bits.take()
    is_float = bits.take()
    depth = bits.choice((8, 0), (10, 0), (12, 0), (1, 6))
    bits.take(5 if is_float else 1)
    return _Header(size, is_animated, depth, bits.choice((0, 0), (1, 0), (2, 4), (1, 12)))


def _space(spec: Any, notes: list[str]) -> ColorSpace | None:
    if cicp := spec.getattribute("CICP"):
        primaries, transfer, *_ = cicp
        if transfer > 2:  # Otherwise it is a gamma, which only the profile gives.
            return space_from_cicp(primaries or 1, transfer, notes)
    return space_from_profile(profile_in(spec) or b"", SRGB, notes)


@decoding(JPEG_XL)
def _read_still(file: EncodedFile, bits: int) -> Raster:
    pixels, spec = decode_first(file)
    if pixels.dtype == np.uint16 and bits < 16:  # The decoder's own scaling can be off by one.
        pixels = fill_depth(np.rint(pixels * ((2**bits - 1) / 65535)).astype(np.uint16), bits)
    notes: list[str] = []
    return raster_from_samples(pixels, _space(spec, notes), notes)


def _decode_all(data: bytes, header: _Header) -> Pixels:
    """Decodes every frame, into an array of frames x H x W x C."""
    pixels = fill_depth(imagecodecs.jpegxl_decode(data), header.bits)
    ends_in_rows = sorted(pixels.shape[-2:]) == sorted(header.size)
    if ends_in_rows and not header.extra_channels and pixels.ndim < 4:
        pixels = pixels[..., None]
    elif ends_in_rows and pixels.shape[-3:-2] == (header.extra_channels + 1,):
        pixels = np.moveaxis(pixels, -3, -1)  # Grey with extra channels comes in planes.
    return pixels.reshape(-1, *pixels.shape[-3:])


def open_jpeg_xl(file: EncodedFile) -> ImageFile:
    header = _read_header(file.data)
    if not header.is_animated and header.extra_channels <= 1:
        return ImageFile({MAIN: partial(_read_still, file, header.bits)})
    frames = _decode_all(file.data, header)

    @cache
    def tags() -> tuple[ColorSpace | None, list[str]]:
        notes: list[str] = []
        try:
            with Decoder(file.path, JPEG_XL) as decoder:
                return _space(decoder.first_part(), notes), notes
        except ImageError:
            return None, [f"The file's colour tag could not be read. {SPACE_REMEDY}"]

    def read(index: int, bands: slice) -> Raster:
        space, notes = (None, []) if bands.start else tags()
        return raster_from_samples(frames[index, ..., bands].copy(), space, notes)

    names, count = numbered("frame", len(frames)), frames.shape[3]
    readers: Readers = {}
    for index, name in enumerate(names):
        readers |= band_readers(name, count, partial(read, index))
    if count - header.extra_channels not in (1, 3):
        readers["extra channels"] = unreadable(
            "its extra channels cannot be read. Save them in a TIFF or EXR file."
        )
    return ImageFile(readers, names, default_note=bands_note(count))
