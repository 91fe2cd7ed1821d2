"""Integers other than uint8 and uint16, whose type does not say which value is white."""

from dataclasses import replace

import numpy as np

from .color.space import LINEAR, SRGB
from .ranges import GUESSED_SCALE_ENDING
from .raster import Pixels, Raster
from .sample import sample_of

_EXACT_IN_FLOAT32 = 2**24
# An image that fills 32 bits has many values in its top byte. Sequential ids have one or two.
_FEWEST_TOP_BYTES = 16


def _as_floats(values: Pixels, largest: int, note: str) -> Raster:
    exact, notes = None, [note] if note else []
    if largest > _EXACT_IN_FLOAT32:
        exact = values.astype(values.dtype.newbyteorder("="), order="C")
        exact.flags.writeable = False
        notes.append(
            f"Shaders see these integers rounded to float32, exact up to {_EXACT_IN_FLOAT32}. "
            "Pixel metrics use every digit."
        )
    pixels = values.astype(np.float32, order="C")
    return Raster(pixels, LINEAR, is_depth_guessed=True, notes=tuple(notes), exact=exact)


def raster_of_ids(values: Pixels) -> Raster:
    """A raster of H x W x C ids. They are not scaled, so two ids differ by at least 1."""
    return _as_floats(values, max(int(values.max()), -int(values.min())), "")


def _fills_32_bits(values: Pixels) -> bool:
    if values.itemsize != 4:
        return False
    top_bytes = np.unique(sample_of(values) >> 24)
    return len(top_bytes) >= _FEWEST_TOP_BYTES and top_bytes[0] >= 0


def raster_of_integers(values: Pixels) -> Raster:
    """A raster of H x W x C integers. The largest decides the scale, and no value is changed."""
    low, high = int(values.min()), int(values.max())
    largest = max(high, -low)
    span = f"{values.dtype.name} values from {low} to {high}"
    if largest > 65535 and not _fills_32_bits(values):
        note = f"{span} were read as ids, and not scaled.{GUESSED_SCALE_ENDING}"
        return _as_floats(values, largest, note)
    bits = 8 if largest <= 255 else 16 if largest <= 65535 else 32
    white = 2**bits - 1 if bits < 32 else int(np.iinfo(values.dtype).max)
    note = f"{span} were read as {bits}-bit, with {white} as white.{GUESSED_SCALE_ENDING}"
    if low < 0 or bits == 32:
        return replace(
            _as_floats(values, largest, note), space=SRGB, data_range=(0.0, float(white))
        )
    pixels = values.astype(f"uint{bits}", order="C")
    return Raster(pixels, SRGB, is_depth_guessed=True, notes=(note,))


def _is_ids(raster: Raster) -> bool:
    return raster.is_depth_guessed and raster.black_and_white == (0, 1)


def _are_of_two_depths(a: Raster, b: Raster) -> bool:
    """Whether the two seem to differ in bit depth. A few values above white are not enough."""
    shallow, deep = sorted((a, b), key=lambda image: (_is_ids(image), image.black_and_white[1]))
    values = np.abs(sample_of(deep.pixels))
    past_white = np.count_nonzero(values > shallow.black_and_white[1])
    if past_white <= np.count_nonzero(values) / 2:
        return False
    if not shallow.is_depth_guessed or _is_ids(deep):
        return True
    # Small values may also be a dark image at the other's depth. Choose the reading that brings the
    # two mean brightnesses closer.
    mean, target = sample_of(shallow.pixels).mean(), values.mean()
    widened = mean * deep.black_and_white[1] / shallow.black_and_white[1]
    return bool(abs(widened - target) < abs(mean - target))


def _on_scale_of(raster: Raster, other: Raster) -> Raster:
    white = other.black_and_white[1]
    depths = {1: "ids", 255: "8-bit", 65535: "16-bit"}
    kind = depths.get(int(white), f"0..{white:.0f}")
    note = f"Its values were measured as {kind} after all, like the other image's."
    return replace(
        raster,
        data_range=other.black_and_white,
        # Ids are linear and other images are not, but equal numbers must compare as equal.
        space=other.space if _is_ids(raster) or _is_ids(other) else raster.space,
        notes=(*raster.notes, note),
    )


def on_one_scale(a: Raster, b: Raster) -> tuple[Raster, Raster]:
    """Puts guessed scales on a common one. A's is preferred, so an outlier in B cannot move it."""
    guessed = [image.is_depth_guessed for image in (a, b)]
    are_integers = all(image.is_depth_guessed or image.pixels.dtype.kind == "u" for image in (a, b))
    if not (any(guessed) and are_integers) or a.black_and_white == b.black_and_white:
        return a, b
    if all(guessed):
        return a, _on_scale_of(b, a)
    if _are_of_two_depths(a, b):
        return a, b
    # B's dtype or range takes priority over a guess that would make every error look smaller.
    if a.is_depth_guessed and (b.data_range or b.black_and_white[1] < a.black_and_white[1]):
        return _on_scale_of(a, b), b
    return a, _on_scale_of(b, a)
