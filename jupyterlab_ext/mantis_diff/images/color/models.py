"""Converting CMYK, CIELAB and YCbCr samples to RGB of the same dtype."""

from typing import Any

import numpy as np

from .primaries import PRIMARIES, to_colorants
from .space import SRGB, Floats

CMYK_NOTE = (
    "CMYK was converted to RGB by the simple formula, without a printer's profile. "
    "For the colours of the print, convert it to RGB with its profile first."
)
_BT601 = np.array([0.299, 0.587, 0.114])


def _top(dtype: np.dtype[Any]) -> int:
    return 1 if dtype.kind == "f" else int(np.iinfo(dtype).max)


def _stored(unit: Floats, dtype: np.dtype[Any]) -> Floats:
    values = unit if dtype.kind == "f" else np.rint(unit.clip(0, 1) * _top(dtype))
    return np.asarray(values.astype(dtype))


def cmyk_to_rgb(inks: Floats, notes: list[str]) -> Floats:
    notes.append(CMYK_NOTE)
    if inks.dtype.kind == "u" and inks.itemsize <= 2:
        top, paper = _top(inks.dtype), (~inks).astype(f"u{2 * inks.itemsize}")
        return np.asarray((paper[..., :3] * paper[..., 3:] + top // 2) // top, inks.dtype)
    paper = 1 - inks / _top(inks.dtype)
    return _stored(paper[..., :3] * paper[..., 3:], inks.dtype)


def lab_to_rgb(lab: Floats, notes: list[str], *, is_offset: bool = False) -> Floats:
    """Converts TIFF's CIELAB (D50 white). a and b are signed, or offset by half their range."""
    notes.append("CIELAB was converted to sRGB, and colours outside sRGB were clipped.")
    if lab.dtype.kind == "f":
        lightness, chroma = lab[..., 0], lab[..., 1:]
    else:
        step = 1 << 8 * (lab.itemsize - 1)
        signed = lab[..., 1:] - 128.0 * step if is_offset else lab[..., 1:].view(f"i{lab.itemsize}")
        lightness, chroma = lab[..., 0] * (100 / _top(lab.dtype)), signed / step
    y = (lightness + 16) / 116
    roots = np.dstack([y + chroma[..., 0] / 500, y, y - chroma[..., 1] / 200])
    relative = np.where(roots > 6 / 29, roots**3, 3 * (6 / 29) ** 2 * (roots - 4 / 29))
    to_xyz = to_colorants(PRIMARIES["srgb"])
    light = (relative * to_xyz.sum(axis=1)) @ np.linalg.inv(to_xyz).T
    return _stored(light if lab.dtype.kind == "f" else SRGB.from_linear(light), lab.dtype)


def ycbcr_to_rgb(samples: Floats, weights: Floats | None, levels: Floats | None) -> Floats:
    """`weights` are those of red, green and blue in Y. `levels` are TIFF's ReferenceBlackWhite."""
    top = _top(samples.dtype)
    middle = 0.5 if top == 1 else (top + 1) / 2
    if levels is None or levels[1] <= top / 256:
        levels = np.array([0, top, middle, top, middle, top])
    red, green, blue = _BT601 if weights is None else weights
    reach = np.array([top, top - middle, top - middle]) / top
    y, cb, cr = np.moveaxis((samples - levels[::2]) / (levels[1::2] - levels[::2]) * reach, -1, 0)
    r, b = y + cr * 2 * (1 - red), y + cb * 2 * (1 - blue)
    return _stored(np.dstack([r, (y - red * r - blue * b) / green, b]), samples.dtype)
