"""A PNG's chunks: whether they are all there, and what they say its colours mean."""

import os
import struct
from pathlib import Path

from ..color.icc import space_from_profile
from ..color.primaries import PRIMARIES, from_chromaticities
from ..color.space import REC709_CURVE, SRGB, SRGB_CURVE, ColorSpace, gamma_curve, space_of
from ..size_limit import check_size
from .signatures import PNG, damaged

Chunks = dict[bytes, bytes]
"""The first 32 bytes of the first chunk of each kind."""

# The code points of ITU-T H.273.
_PRIMARIES = {1: "srgb", 5: "pal", 6: "ntsc", 7: "ntsc", 9: "rec2020", 11: "dci-p3", 12: "p3"}
_CURVES = {
    **dict.fromkeys((1, 6, 14, 15), REC709_CURVE),
    4: gamma_curve(2.2),
    5: gamma_curve(2.8),
    8: None,
    13: SRGB_CURVE,
}
_HDR_CURVES = {16: "PQ", 18: "HLG"}
_SRGB_GAMMA = 1 / 2.2
_SCALE = 100_000  # of gAMA and cHRM


def read_chunks(path: Path) -> Chunks:
    """Refuses a truncated or oversized file here, before libpng can print to stderr."""
    chunks: Chunks = {}
    with path.open("rb") as file:
        file.seek(8)
        while b"IEND" not in chunks:
            if len(head := file.read(12)) < 12:
                raise damaged(PNG, "the file ends before its last chunk")
            size, kind = struct.unpack_from(">I4s", head)
            start = head[8:] + file.read(28)
            chunks.setdefault(kind, start[:size])
            if kind == b"IHDR":
                check_size(int.from_bytes(start[:4]), int.from_bytes(start[4:8]))
            file.seek(size - len(start) + 4, os.SEEK_CUR)
    return chunks


def _space_from_cicp(chunk: bytes, notes: list[str]) -> ColorSpace:
    primaries, transfer, _, full_range = chunk
    if primaries not in _PRIMARIES:
        notes.append(f"cICP primaries {primaries} are not supported; sRGB's were used.")
    if transfer not in _CURVES:
        curve = _HDR_CURVES.get(transfer, transfer)
        notes.append(f"The cICP transfer curve {curve} is not supported; sRGB's was used.")
    if not full_range:
        notes.append("cICP marks the values as narrow range; they were read as full range.")
    return space_of(PRIMARIES[_PRIMARIES.get(primaries, "srgb")], _CURVES.get(transfer, SRGB_CURVE))


def _has_srgb_primaries(chunk: bytes) -> bool:
    try:
        xy = [value / _SCALE for value in struct.unpack(">8I", chunk)]
        return from_chromaticities(xy[2:] + xy[:2]) == SRGB.to_srgb
    except (ValueError, struct.error):
        return False


def png_space(chunks: Chunks, profile: bytes | None, notes: list[str]) -> ColorSpace:
    """Follows the standard's order: cICP, then iCCP, then sRGB, then gAMA and cHRM."""
    if b"acTL" in chunks:
        notes.append("Only the first frame of this animated PNG was read.")
    if len(chunks.get(b"cICP", b"")) == 4:
        return _space_from_cicp(chunks[b"cICP"], notes)
    if profile or b"iCCP" in chunks:
        return space_from_profile(profile or b"", SRGB, notes)
    if b"sRGB" not in chunks:
        gamma = int.from_bytes(chunks.get(b"gAMA", b"")) / _SCALE
        if gamma and abs(gamma - _SRGB_GAMMA) > 0.005:
            notes.append(f"The gAMA chunk (gamma {gamma:g}) was not applied; sRGB was assumed.")
        if b"cHRM" in chunks and not _has_srgb_primaries(chunks[b"cHRM"]):
            notes.append("The cHRM chunk's primaries were not applied; sRGB was assumed.")
    return SRGB
