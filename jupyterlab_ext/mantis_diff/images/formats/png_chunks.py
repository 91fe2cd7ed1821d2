"""A PNG's chunks: checking that they are complete, and reading the colour space from them."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from ..color.cicp import space_from_cicp
from ..color.icc import space_from_profile
from ..color.primaries import is_srgb
from ..color.space import SPACE_REMEDY, SRGB, ColorSpace
from ..size_limit import check_size
from .signatures import PNG, damaged

Chunks = dict[bytes, bytes]
"""The first 32 bytes of the first chunk of each kind."""

_ASSUMED = f"sRGB was assumed. {SPACE_REMEDY}"
_SRGB_GAMMA = 1 / 2.2
_SCALE = 100_000  # 1.0 in the gAMA and cHRM chunks.


def walk_chunks(file: BinaryIO) -> Iterator[tuple[bytes, int, int]]:
    """Each chunk's kind, and the start and size of its content."""
    position, kind = 8, b""
    while kind != b"IEND":
        file.seek(position)
        if len(head := file.read(12)) < 12:
            raise damaged(PNG, "the file ends before its last chunk")
        size, kind = struct.unpack_from(">I4s", head)
        yield kind, position + 8, size
        position += size + 12


def read_chunks(file: BinaryIO) -> Chunks:
    """Reads the chunks. Rejects a truncated or oversized file before libpng can print to stderr."""
    chunks: Chunks = {}
    for kind, start, size in walk_chunks(file):
        if kind not in chunks:
            file.seek(start)
            chunks[kind] = body = file.read(min(size, 32))
            if kind == b"IHDR":
                check_size(int.from_bytes(body[:4]), int.from_bytes(body[4:8]))
    return chunks


def _space_from_cicp(chunk: bytes, notes: list[str]) -> ColorSpace:
    primaries, transfer, _, full_range = chunk
    if not full_range:
        notes.append(
            "cICP marks the values as narrow range; they were read as full range. "
            "Save the file with full range to compare it with an image that has it."
        )
    return space_from_cicp(primaries, transfer, notes)


def _has_srgb_primaries(chunk: bytes) -> bool:
    xy = [int.from_bytes(chunk[start : start + 4]) / _SCALE for start in range(0, 32, 4)]
    return is_srgb(xy[2:] + xy[:2])


def png_space(chunks: Chunks, profile: bytes | None, notes: list[str]) -> ColorSpace | None:
    """The PNG's colour space, or None if it is untagged.

    The chunks are tried in the standard's order: cICP, iCCP, then sRGB. gAMA and cHRM are not
    applied, and get a note if they are not sRGB's.
    """
    if len(chunks.get(b"cICP", b"")) == 4:
        return _space_from_cicp(chunks[b"cICP"], notes)
    if profile or b"iCCP" in chunks:
        return space_from_profile(profile or b"", SRGB, notes)
    if b"sRGB" not in chunks:
        gamma = int.from_bytes(chunks.get(b"gAMA", b"")) / _SCALE
        if gamma and abs(gamma - _SRGB_GAMMA) > 0.005:
            notes.append(f"The gAMA chunk (gamma {gamma:g}) was not applied; {_ASSUMED}")
        if b"cHRM" in chunks and not _has_srgb_primaries(chunks[b"cHRM"]):
            notes.append(f"The cHRM chunk's primaries were not applied; {_ASSUMED}")
    return SRGB if b"sRGB" in chunks else None
