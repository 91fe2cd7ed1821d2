"""How the pixels of a DDS surface are stored, and how to decode them."""

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..raster import Alpha, Pixels
from .pillow_decoder import open_with_pillow
from .samples import unpack_masks
from .signatures import DDS, unsupported

_HAS_ALPHA, _ONLY_ALPHA, _HAS_CODE, _INDEXED, _RGB, _LUMINANCE = 1, 2, 4, 0x20, 0x40, 0x20000
_PREMULTIPLIED_MODE = 2


@dataclass(frozen=True)
class Encoding:
    decode: Callable[[bytes, int, int], Pixels]
    """Takes a surface's bytes, width and height."""
    unit: int
    """The number of bytes in a pixel, or in a block."""
    block: int = 1
    alpha: Alpha = "straight"

    def size(self, width: int, height: int) -> int:
        return -(-width // self.block) * -(-height // self.block) * self.unit


def _with_blue(pixels: Pixels) -> Pixels:
    """Adds a blue of zero to two channels, which in DDS are red and green, not grey and alpha."""
    return np.pad(pixels, [(0, 0), (0, 0), (0, 1)]) if pixels.shape[2] == 2 else pixels


def _plain(dtype: str, channels: int, *, normalized: bool = False) -> Encoding:
    def decode(data: bytes, width: int, height: int) -> Pixels:
        pixels = _with_blue(np.frombuffer(data, dtype).reshape(height, width, channels))
        if normalized:
            return np.maximum(pixels / np.float32(np.iinfo(dtype).max), -1)
        return pixels

    return Encoding(decode, np.dtype(dtype).itemsize * channels)


def _masked(unit: int, masks: Sequence[int]) -> Encoding:
    def decode(data: bytes, width: int, height: int) -> Pixels:
        return unpack_masks(np.frombuffer(data, np.uint8).reshape(height, width, unit), masks)

    return Encoding(decode, unit)


def _small_floats(data: bytes, width: int, height: int) -> Pixels:
    """Decodes R11G11B10. Each channel is the top bits of a half float, without the sign."""
    numbers = np.frombuffer(data, "<u4").reshape(height, width)
    halves = [(numbers & 0x7FF) << 4, (numbers >> 11 & 0x7FF) << 4, numbers >> 22 << 5]
    return np.dstack(halves).astype(np.uint16).view(np.float16)


def _shared_exponent(data: bytes, width: int, height: int) -> Pixels:
    numbers = np.frombuffer(data, "<u4").reshape(height, width, 1)
    mantissas = (numbers >> np.array([0, 9, 18]) & 0x1FF).astype(np.float32)
    return np.asarray(np.ldexp(mantissas, (numbers >> 27).astype(np.int32) - 24))


def _blocks(dxgi: int, unit: int) -> Encoding:
    """A block-compressed encoding. Pillow decodes it from a file that holds just one surface."""

    def decode(data: bytes, width: int, height: int) -> Pixels:
        header = struct.pack(
            "<4s4I56xII4s40x5I", b"DDS ", 124, 0, height, width, 32, 4, b"DX10", dxgi, 3, 0, 1, 0
        )
        image = open_with_pillow(header + data, "DDS")
        return np.asarray(image).reshape(height, width, -1)

    return Encoding(decode, unit, 4)


def _half_blocks(*, signed: bool) -> Encoding:
    """BC6H, which Pillow would cut to 8 bits."""

    def decode(data: bytes, width: int, height: int) -> Pixels:
        import imagecodecs

        shape = (-(-height // 4) * 4, -(-width // 4) * 4, 3)
        pixels = np.asarray(imagecodecs.bcn_decode(data, -6 if signed else 6, shape=shape))
        return pixels[:height, :width]

    return Encoding(decode, 16, 4)


# The keys are DXGI_FORMAT numbers. A typeless format is read like the first typed one after it.
_DXGI = {
    number: encoding
    for numbers, encoding in (
        *(((first, first + 1), _plain("<f4", n)) for first, n in ((1, 4), (5, 3), (15, 2))),
        ((39, 40, 41), _plain("<f4", 1)),
        *(((first,), _plain("<u4", n)) for first, n in ((3, 4), (7, 3), (17, 2), (42, 1))),
        *(((first,), _plain("<i4", n)) for first, n in ((4, 4), (8, 3), (18, 2), (43, 1))),
        *(((first, first + 1), _plain("<f2", n)) for first, n in ((9, 4), (33, 2), (53, 1))),
        ((11, 12), _plain("<u2", 4)),
        ((35, 36), _plain("<u2", 2)),
        ((55, 56, 57), _plain("<u2", 1)),
        *(
            ((first,), _plain("<i2", n, normalized=True))
            for first, n in ((13, 4), (37, 2), (58, 1))
        ),
        *(((first,), _plain("<i2", n)) for first, n in ((14, 4), (38, 2), (59, 1))),
        ((27, 28, 29, 30), _plain("u1", 4)),
        ((48, 49, 50), _plain("u1", 2)),
        ((60, 61, 62, 65), _plain("u1", 1)),
        *(((first,), _plain("i1", n, normalized=True)) for first, n in ((31, 4), (51, 2), (63, 1))),
        *(((first,), _plain("i1", n)) for first, n in ((32, 4), (52, 2), (64, 1))),
        ((23, 24, 25), _masked(4, (0x3FF, 0x3FF << 10, 0x3FF << 20, 3 << 30))),
        ((26,), Encoding(_small_floats, 4)),
        ((67,), Encoding(_shared_exponent, 4)),
        ((85,), _masked(2, (0xF800, 0x7E0, 0x1F))),
        ((86,), _masked(2, (0x7C00, 0x3E0, 0x1F, 0x8000))),
        ((115,), _masked(2, (0xF00, 0xF0, 0xF, 0xF000))),
        ((87, 90, 91), _masked(4, (0xFF0000, 0xFF00, 0xFF, 0xFF000000))),
        ((88, 92, 93), _masked(4, (0xFF0000, 0xFF00, 0xFF))),
        ((70, 71, 72), _blocks(71, 8)),
        ((73, 74, 75), _blocks(74, 16)),
        ((76, 77, 78), _blocks(77, 16)),
        ((79, 80), _blocks(80, 8)),
        ((82, 83), _blocks(83, 16)),
        ((84,), _blocks(84, 16)),
        ((94, 95), _half_blocks(signed=False)),
        ((96,), _half_blocks(signed=True)),
        ((97, 98, 99), _blocks(98, 16)),
    )
    for number in numbers
}
# The older header names a format by four letters, or by its number in Direct3D 9.
_CODES = {
    b"DXT1": 71,
    b"DXT2": 74,
    b"DXT3": 74,
    b"DXT4": 77,
    b"DXT5": 77,
    b"ATI1": 80,
    b"BC4U": 80,
    b"ATI2": 83,
    b"BC5U": 83,
    b"BC5S": 84,
    **{
        old.to_bytes(4, "little"): new
        for old, new in {
            36: 11,
            110: 13,
            111: 54,
            112: 34,
            113: 10,
            114: 41,
            115: 16,
            116: 2,
        }.items()
    },
}


def _from_masks(flags: int, bits: int, masks: list[int]) -> Encoding:
    if flags & _INDEXED or bits not in (8, 16, 24, 32):
        raise unsupported(DDS, f"pixel flags {flags:#x} with {bits} bits")
    if flags & _LUMINANCE and masks[0] == masks[1]:  # Pillow writes invalid masks for grey.
        masks = [0xFF, 0, 0, 0xFF00]
    if flags & (_RGB | _LUMINANCE):
        color = masks[:3] if flags & _RGB else masks[:1]
        return _masked(bits // 8, color + masks[3:] if flags & _HAS_ALPHA and masks[3] else color)
    if flags & _ONLY_ALPHA:
        return _masked(bits // 8, masks[3:])
    raise unsupported(DDS, f"pixel flags {flags:#x}")


def find_encoding(data: bytes) -> Encoding:
    flags, code, bits, *masks = struct.unpack_from("<I4s5I", data, 80)
    if not flags & _HAS_CODE:
        return _from_masks(flags, bits, masks)
    number, is_premultiplied = _CODES.get(code), code in (b"DXT2", b"DXT4")
    if code == b"DX10":
        number, alpha_mode = struct.unpack_from("<I12xI", data, 128)
        is_premultiplied = alpha_mode & 7 == _PREMULTIPLIED_MODE
    if number not in _DXGI:
        raise unsupported(DDS, f"DXGI format {number}" if number else f"format {code!r}")
    return replace(_DXGI[number], alpha="premultiplied") if is_premultiplied else _DXGI[number]
