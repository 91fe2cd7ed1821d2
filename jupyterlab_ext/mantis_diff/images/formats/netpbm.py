"""PBM, PGM, PPM and PFM: a text header before plain samples.

NumPy reads them, because OpenImageIO shifts every sample when the header ends in CRLF or a
space, and rounds odd depths down.
"""

import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from functools import partial

import numpy as np

from ..color.space import LINEAR, SRGB
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .encoded import EncodedFile
from .image_file import ImageFile, numbered
from .samples import to_full_range
from .signatures import NETPBM, damaged

_MAX_HEADER = 1 << 20
_GAP = rb"(?:\s|#[^\r\n]*+)++"
_START = rb"(?:\xef\xbb\xbf)?\s*P"
_SIZE = _GAP + rb"(\d{1,12})" + _GAP + rb"(\d{1,12})"
_END = rb"(?:#[^\r\n]*+)?\s"
_HEADERS = (
    _START + rb"([14])" + _SIZE + rb"()" + _END,
    _START + rb"([2356])" + _SIZE + _GAP + rb"(\d{1,5})" + _END,
    _START + rb"([Ff])" + _SIZE + _GAP + rb"([-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?)" + _END,
)


def _binary_payload(header: bytes, body: bytes, size: int, notes: list[str]) -> memoryview:
    """The samples' bytes. The header should end in one white-space byte, but may have more."""
    is_crlf = b"\r\n" in header and header.endswith(b"\r") and body.startswith(b"\n")
    start = int(is_crlf)
    surplus = len(body) - start - size
    if surplus < 0:
        raise damaged(NETPBM, f"{-surplus} of {size} bytes are missing")
    if surplus:
        padded_before = body[start : start + surplus].isspace()
        padded_after = body[-surplus:].isspace()
        ends_line = header[-1:] in b" \t\r" and body[start + surplus - 1] == ord("\n")
        if padded_before and (ends_line or not padded_after):
            start += surplus
        elif is_crlf and not padded_after:
            raise damaged(NETPBM, "it is too long, as if written in text mode")
        elif padded_before or not padded_after:
            notes.append(f"{surplus} more bytes after the image's samples were ignored.")
    return memoryview(body)[start : start + size]


def _text_samples(body: bytes, count: int, is_bitmap: bool) -> Pixels:
    text = re.sub(rb"#[^\r\n]*", b"", body).rstrip(b"\x1a")
    if stray := re.search(rb"[^\d\s]", text):
        raise damaged(NETPBM, f"{stray[0]!r} was found where a whole number should be")
    if is_bitmap:
        samples = np.frombuffer(b"".join(text.split()), np.uint8) - ord("0")
    else:
        samples = np.fromstring(text.strip(), np.int64, sep=" ")
    if len(samples) != count:
        raise damaged(NETPBM, f"it has {len(samples)} samples, and its header says {count}")
    return samples


def _to_full_range(samples: Pixels, top: int) -> Pixels:
    if not 0 < top <= 65535 or samples.max() > top:
        raise damaged(NETPBM, f"its samples reach {samples.max()}, and its maximum is {top}")
    return to_full_range(samples, top)


def _header_at(data: bytes, start: int) -> re.Match[bytes] | None:
    matches = (re.compile(each).match(data, start, start + _MAX_HEADER) for each in _HEADERS)
    return next(filter(None, matches), None)


def _next_header(data: bytes, match: re.Match[bytes]) -> re.Match[bytes] | None:
    """A file may hold several images, one straight after the other."""
    kind, width, height = match[1], int(match[2]), int(match[3])
    if kind in b"123":
        found = re.compile(rb"(?:[^P#]++|#[^\r\n]*+)*+(?=P)").match(data, match.end())
        return _header_at(data, found.end()) if found else None
    size = 4 if kind in b"Ff" else 2 if int(match[4] or 1) > 255 else 1
    row = -(-width // 8) if kind == b"4" else width * size * (3 if kind in b"6F" else 1)
    end = match.end() + row * height
    return _header_at(data, end) if end < len(data) else None


def open_netpbm(file: EncodedFile) -> ImageFile:
    data = file.data
    if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):  # As PowerShell's `>` writes it.
        data = data.decode("utf-16", "replace").encode()
    headers = []
    match = _header_at(data, 0)
    while match:
        headers.append(match)
        match = _next_header(data, match)
    if not headers:
        raise damaged(NETPBM, "its header is not a width, a height and a maximum")
    ends = [header.start() for header in headers[1:]] + [len(data)]
    names = numbered("page", len(headers))
    pages = zip(names, headers, ends, strict=True)
    return ImageFile({name: partial(_read, header, end) for name, header, end in pages}, names)


def _read(match: re.Match[bytes], end: int) -> Raster:
    kind, width, height = match[1], int(match[2]), int(match[3])
    check_size(width, height)
    shape = (height, width, 3 if kind in b"36F" else 1)
    count = height * width * shape[2]
    body = match.string[match.end() : end]
    notes: list[str] = []

    def binary(dtype: str, length: int) -> Pixels:
        size = length * np.dtype(dtype).itemsize
        return np.frombuffer(_binary_payload(match[0], body, size, notes), dtype)

    if kind in b"Ff":
        scale = float(match[4].replace(b",", b"."))
        if not scale:
            raise damaged(NETPBM, "its scale is 0, so its byte order is unknown")
        if abs(scale) != 1:
            notes.append(
                f"The header's scale factor {abs(scale):g} was not applied. "
                "Multiply Image(path).pixels by it if the values need it."
            )
        bottom_up = binary("<f4" if scale < 0 else ">f4", count).reshape(shape)
        return Raster(bottom_up[::-1].astype(np.float32, order="C"), LINEAR, notes=tuple(notes))
    top = int(match[4] or 1)
    if kind == b"4":
        packed = binary("u1", height * -(-width // 8)).reshape(height, -1)
        samples = np.unpackbits(packed, axis=1, count=width)
    elif kind in b"56":
        samples = binary("u1" if top <= 255 else ">u2", count)
    else:
        samples = _text_samples(body, count, is_bitmap=kind == b"1")
    pixels = _to_full_range(samples, top).reshape(shape)
    # In a bitmap, 1 is black.
    return Raster(~pixels if kind in b"14" else pixels, SRGB, notes=tuple(notes))
