"""Reading a colour space from a matrix ICC profile, and writing a profile for a colour space."""

import struct
from collections.abc import Iterable

import numpy as np

from .primaries import ICC_WHITE, PRIMARIES, from_colorants, to_colorants
from .space import (
    REC709_CURVE,
    SPACE_REMEDY,
    SRGB_CURVE,
    ColorSpace,
    Curve,
    Floats,
    decode_curve,
    gamma_curve,
    space_of,
)

_HEADER_SIZE = 128
_ONE = 65536  # 1.0 in the format's fixed-point numbers.
_STANDARD_CURVES = (None, SRGB_CURVE, REC709_CURVE)
# How far, in linear light, a profile's rounding can move a curve. Gamma 2.2 is 8e-3 from sRGB.
_FORMULA_ERROR = 5e-4
_TABLE_ERROR = 2e-3
_CONVERT = "For exact colours, convert the file to sRGB first, or pass color_space= to Image."
_RAMP = np.linspace(0, 1, 256)


def _tags(profile: bytes) -> dict[bytes, bytes]:
    (count,) = struct.unpack_from(">I", profile, _HEADER_SIZE)
    entries = struct.iter_unpack(">4sII", profile[_HEADER_SIZE + 4 :][: 12 * min(count, 256)])
    return {name: profile[start : start + size] for name, start, size in entries}


def _title(tags: dict[bytes, bytes]) -> str:
    tag = tags.get(b"desc", b"")
    if tag[:4] == b"mluc" and len(tag) >= 28:
        size, start = struct.unpack_from(">II", tag, 20)
        text = tag[start : start + size].decode("utf-16-be", "replace")
    else:
        text = tag[12:].decode("latin-1")
    return text.split("\0")[0][:80] or "unnamed"


def _numbers(tag: bytes, count: int, offset: int) -> list[float]:
    return [value / _ONE for value in struct.unpack_from(f">{count}i", tag, offset)]


def _formula(tag: bytes) -> Curve:
    (kind,) = struct.unpack_from(">H", tag, 8)
    g, *rest = _numbers(tag, (1, 3, 4, 5, 7)[kind], 12)
    a, b, c, d, e, f = [*(rest or [1.0]), 0.0, 0.0, 0.0, 0.0, 0.0][:6]
    if g <= 0 or a <= 0:
        raise ValueError("its curve does not rise")
    if kind in (1, 2):
        c, d, e, f = 0.0, max(-b / a, 0.0), c, c
    return (round(g, 4), a, b, c, d, e, f)


def _distance(curve: Curve | None, light: Floats) -> float:
    return float(np.abs(decode_curve(curve, np.linspace(0, 1, len(light))) - light).max())


def _curve(tag: bytes) -> tuple[Curve | None, float]:
    """The tag's curve, and the error of the fit if the tag is a table."""
    (count,) = struct.unpack_from(">I", tag, 8)
    if tag[:4] == b"para":
        curve = _formula(tag)
    elif tag[:4] != b"curv":
        raise ValueError("its curve is of an unknown kind")
    elif count < 2:
        curve = gamma_curve(round(struct.unpack_from(">H", tag, 12)[0] / 256, 4) if count else 1)
        if not curve[0]:
            raise ValueError("its gamma is zero")
    else:
        return _fit(np.frombuffer(tag, ">u2", count, 12) / 65535)
    light = decode_curve(curve, _RAMP)
    return next((c for c in _STANDARD_CURVES if _distance(c, light) < _FORMULA_ERROR), curve), 0.0


def _fit(table: Floats) -> tuple[Curve | None, float]:
    best = min(_STANDARD_CURVES, key=lambda curve: _distance(curve, table))
    if _distance(best, table) > _TABLE_ERROR:
        gammas = (gamma_curve(hundredths / 100) for hundredths in range(30, 400))
        best = min((best, *gammas), key=lambda curve: _distance(curve, table))
    return best, _distance(best, table)


def _space(model: bytes, tags: dict[bytes, bytes], notes: list[str]) -> ColorSpace:
    if model == b"GRAY" and b"kTRC" in tags:
        primaries, curves = PRIMARIES["srgb"], [_curve(tags[b"kTRC"])]
    elif model == b"RGB " and b"rXYZ" in tags:
        colorants = [_numbers(tags[name], 3, 8) for name in (b"rXYZ", b"gXYZ", b"bXYZ")]
        primaries = from_colorants(np.array(colorants).T)
        curves = [_curve(tags[name]) for name in (b"gTRC", b"rTRC", b"bTRC")]
    else:
        raise ValueError(f"it is a {model.decode('latin-1').strip()} profile with no matrix")
    curve, error = curves[0]
    space = space_of(primaries, curve)
    subject = f"The ICC profile {_title(tags)!r}"
    shortcomings = []
    if any(other != curve for other, _ in curves):
        shortcomings.append("a curve for each channel; green's was used for all")
    if error > _TABLE_ERROR:
        shortcomings.append(f"a tabulated curve, read as {space.name} (off by {error:.3f})")
    if b"A2B0" in tags:
        shortcomings.append("look-up tables, which were not applied; only its matrix was used")
    notes.extend(f"{subject} has {each}. {_CONVERT}" for each in shortcomings)
    return space


def space_from_profile(profile: bytes, fallback: ColorSpace, notes: list[str]) -> ColorSpace:
    """The profile's space, or `fallback` with a note where it cannot be applied."""
    tags: dict[bytes, bytes] = {}
    try:
        if profile[36:40] != b"acsp":
            raise ValueError("it is damaged")
        tags = _tags(profile)
        return _space(profile[16:20], tags, notes)
    except (ValueError, LookupError, struct.error) as error:
        cause = error if isinstance(error, ValueError) else "it is damaged"
        notes.append(
            f"The ICC profile {_title(tags)!r} was not applied, since {cause}; "
            f"the image was taken to be {fallback.name}. {SPACE_REMEDY}"
        )
        return fallback


def _fixed(values: Iterable[float]) -> bytes:
    return b"".join(struct.pack(">i", round(value * _ONE)) for value in values)


def _text_tag(text: str) -> bytes:
    encoded = text.encode("utf-16-be", "replace")
    return struct.pack(">4s4xII4sII", b"mluc", 1, 12, b"enUS", len(encoded), 28) + encoded


def profile_for(space: ColorSpace, *, grey: bool) -> bytes:
    """A version 4 display profile."""
    curve = struct.pack(">4s4xH2x", b"para", 4) + _fixed(space.curve or gamma_curve(1))
    xyz = struct.pack("4s4x", b"XYZ ")
    tags = {
        b"desc": _text_tag(space.name),
        b"cprt": _text_tag("CC0"),
        b"wtpt": xyz + _fixed(ICC_WHITE),
    }
    if grey:
        tags[b"kTRC"] = curve
    else:
        for letter, colorant in zip((b"r", b"g", b"b"), to_colorants(space.to_srgb).T, strict=True):
            tags |= {letter + b"XYZ": xyz + _fixed(colorant), letter + b"TRC": curve}
    start = _HEADER_SIZE + 4 + 12 * len(tags)
    table, body = struct.pack(">I", len(tags)), b""
    for name, tag in tags.items():
        table += struct.pack(">4sII", name, start + len(body), len(tag))
        body += tag + bytes(-len(tag) % 4)
    kind = b"mntr" + (b"GRAY" if grey else b"RGB ") + b"XYZ "
    header = struct.pack(">I4xI12s3H6x4s28x", start + len(body), 4 << 24, kind, 2000, 1, 1, b"acsp")
    return (header + _fixed(ICC_WHITE)).ljust(_HEADER_SIZE, b"\0") + table + body
