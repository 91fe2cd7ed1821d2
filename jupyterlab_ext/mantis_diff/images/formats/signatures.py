"""Telling a file's format from its first bytes."""

import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...errors import ImageError

HEAD_SIZE = 1024


class Format(NamedTuple):
    title: str
    suffixes: tuple[str, ...]
    """The suffixes for which the format's library picks the right reader."""


PNG = Format("PNG", (".png",))
JPEG = Format("JPEG", (".jpg", ".jpeg"))
TIFF = Format("TIFF", (".tif", ".tiff"))
EXR = Format("EXR", (".exr",))
HDR = Format("Radiance HDR", (".hdr",))
NETPBM = Format("PFM/PPM/PGM", (".pfm", ".ppm", ".pgm", ".pbm", ".pnm"))
WEBP = Format("WebP", (".webp",))
BMP = Format("BMP", (".bmp",))
GIF = Format("GIF", (".gif",))
NPY = Format("NumPy .npy", (".npy",))
TGA = Format("TGA", (".tga",))
DDS = Format("DDS", (".dds",))
DPX = Format("DPX", (".dpx",))
JPEG_2000 = Format("JPEG 2000", (".jp2", ".j2k", ".j2c"))
JPEG_XL = Format("JPEG XL", (".jxl",))
AVIF = Format("AVIF", (".avif",))
QOI = Format("QOI", (".qoi",))

_SIGNATURES = {
    PNG: rb"\x89PNG",
    JPEG: rb"\xff\xd8\xff",
    TIFF: rb"II[*+]\0|MM\0[*+]",
    EXR: rb"\x76\x2f\x31\x01",
    HDR: rb"#\?[A-Za-z](?!.*FORMAT=32-bit_rle_xyze)",
    NETPBM: rb"(\xef\xbb\xbf)?\s*P[1-6Ff][\s#]|(\xff\xfe|\xfe\xff\0)P\0[1-3]",
    WEBP: rb"RIFF....WEBP",
    BMP: rb"BM.{13}\0\0\0",
    GIF: rb"GIF8[79]a",
    NPY: rb"\x93NUMPY",
    DDS: rb"DDS \x7c\0\0\0",
    DPX: rb"SDPX|XPDS",
    JPEG_2000: rb"\0\0\0\x0cjP  \r\n|\xff\x4f\xff\x51",
    JPEG_XL: rb"\xff\x0a|\0\0\0\x0cJXL \r\n",
    AVIF: rb"....ftyp(....){0,12}avi[fs]",
    QOI: rb"qoif.{8}[\3\4][\0\1]",
}
_FORMATS = (*_SIGNATURES, TGA)
SUFFIXES = frozenset(suffix for format in _FORMATS for suffix in format.suffixes)
_CONVERT = "Convert it to PNG, TIFF or EXR."
_LOOKALIKES = {
    rb"version https://git-lfs": "a Git LFS pointer, not the image. Run `git lfs pull`.",
    rb"PK\x03\x04": (
        "a zip archive (.npz is one). Pass one of the images or arrays in it, "
        "or give a .mantis project to MantisDiff.open."
    ),
    rb"#\?.*rle_xyze": f"Radiance XYZE, which is not supported. {_CONVERT}",
    rb"....ftyp": f"HEIF or video, which is not supported. {_CONVERT}",
}


def _is_tga(head: bytes) -> bool:
    """TGA has no signature, so check that the header's values are plausible."""
    if len(head) < 18:
        return False
    mapped, kind, width, height, depth = struct.unpack_from("<xBB9xHHB", head)
    plausible = mapped < 2 and kind in (1, 2, 3, 9, 10, 11) and depth in (8, 15, 16, 24, 32)
    plausible = plausible or (mapped, kind, depth) == (0, 3, 1)  # Pillow's bitmaps.
    return bool(plausible and width and height)


def find_format(head: bytes) -> Format | None:
    for format, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return format
    return TGA if _is_tga(head) else None


def format_of(head: bytes) -> Format:
    if format := find_format(head):
        return format
    if not head:
        raise ImageError("it is empty (0 bytes). Check that the program writing it has finished.")
    for signature, explanation in _LOOKALIKES.items():
        if re.match(signature, head, re.DOTALL):
            raise ImageError(f"it is {explanation}")
    titles = ", ".join(format.title for format in _FORMATS)
    raise ImageError(
        f"it is not an image in a known format (it starts with {head[:12]!r}). Use one of {titles}."
    )


def damaged(format: Format, detail: object) -> ImageError:
    return ImageError(
        f"the {format.title} data is truncated or damaged ({detail}). "
        "Copy or write the file again, and wait until it is complete."
    )


def unsupported(format: Format, detail: object) -> ImageError:
    return ImageError(
        f"it is damaged, or a kind of {format.title} that cannot be read ({detail}). "
        "Save it again with ordinary settings."
    )


def decoder_failure(format: Format, detail: str) -> ImageError:
    """The ImageError for a library's error message."""
    if re.search("not supported|unsupported|not configured|not implemented", detail, re.IGNORECASE):
        return unsupported(format, detail)
    return damaged(format, detail)


@contextmanager
def decoding(format: Format) -> Iterator[None]:
    """Turns a library's error into an ImageError. Bad data can cause errors of any type."""
    try:
        yield
    except (ImageError, MemoryError):
        raise
    except Exception as error:
        raise decoder_failure(format, str(error)[:200] or type(error).__name__) from error
