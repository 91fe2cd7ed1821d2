"""Applies a `Shading` (src/plan/display/shading.ts), as the view's two painters do."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from ...images.color.space import SRGB, Curve, Floats, decode_curve
from ...images.pairing import unit_floats, with_channels
from ...images.raster import Pixels, full_scale
from ...json_object import JsonObject
from .. import planner
from .resampling import combined, spans
from .steps import apply_steps

# In a reduced picture, a single bright pixel keeps this fraction of its light. In ordinary noise
# the mean is larger than that, so noise is not affected.
_PEAK_SHARE = 0.25
_ENCODING_STEPS = 2**16 - 1
_INFINITY, _NAN = 1, 2


@cache
def _encoded_levels() -> Pixels:
    return np.asarray(
        255 * SRGB.from_linear(np.linspace(0, 1, _ENCODING_STEPS + 1)) + 0.5, np.uint8
    )


def _decoded(values: Floats, black: float, white: float, curve: Curve | None) -> Floats:
    if (black, white) != (0, 1):
        values = (values - black) / (white - black)
    return decode_curve(curve, values)


@lru_cache(maxsize=4)
def _decoded_levels(
    dtype: np.dtype[np.generic], black: float, white: float, curve: Curve | None
) -> Floats:
    levels = np.arange(1 << 8 * dtype.itemsize).astype(f"u{dtype.itemsize}").view(dtype)
    return _decoded(unit_floats(levels), black, white, curve)


@lru_cache(maxsize=4)
def _decoded_pairs(black: float, white: float, curve: Curve | None) -> Floats:
    """A table for every pair of adjacent 8-bit samples. Looking up two at once halves the time."""
    pairs = np.arange(1 << 16, dtype=np.uint16).view(np.uint8)
    return _decoded_levels(pairs.dtype, black, white, curve).take(pairs).view(np.uint64)


def _decode(stored: Pixels, shading: JsonObject, curve: Curve | None) -> Floats:
    black, white = shading["dataRange"]
    if stored.itemsize > 2:
        return _decoded(stored, black, white, curve)
    if stored.dtype == np.uint8 and stored.flags.c_contiguous and stored.size % 2 == 0:
        pairs = _decoded_pairs(black, white, curve).take(stored.ravel().view("u2"), mode="wrap")
        return pairs.view(np.float32).reshape(stored.shape)
    levels = _decoded_levels(stored.dtype, black, white, curve)
    return levels.take(stored.view(f"u{stored.itemsize}"), mode="wrap")


def _bounded(values: Floats) -> Floats:
    largest = planner.constant("PAINTING")["largest"]
    return np.asarray(np.where(np.isnan(values), 0, values.clip(-largest, largest)))


def _read(stored: Pixels, shading: JsonObject, has_alpha: bool) -> tuple[Floats, Pixels | None]:
    """The values to average, and the marks of NaN and infinite pixels (None if there are none).

    The values have the colour channels, followed by the coverage if `has_alpha`.
    """
    channels = stored.shape[2]
    marks = None
    if stored.dtype.kind == "f" and not _is_finite(stored):
        rgba = with_channels(unit_floats(stored), 4)
        watched = rgba[..., shading["watched"]]
        marks = np.maximum(_INFINITY * np.isinf(watched), _NAN * np.isnan(watched))
        marks = marks.max(axis=-1, initial=0)
        stored = _bounded(unit_floats(stored))
    if shading["alpha"] == "shown":
        alpha = _decode(stored[..., -1:], shading, None)
        return (np.ones_like(alpha) if channels % 2 else alpha), marks
    # Alpha is decoded with the colour, since leaving it out would cost a copy.
    light = _decode(stored, shading, shading["curve"] and tuple(shading["curve"]))
    if marks is not None or (shading["curve"] and stored.itemsize > 2):
        light = _bounded(light)
    if not has_alpha:
        return light, marks
    coverage = _decode(stored[..., -1:], shading, None).clip(0, 1)
    color = light[..., : channels - 1]
    weighed = color * coverage if shading["alpha"] == "straight" else color
    return np.concatenate([weighed, coverage], axis=-1), marks


def _is_finite(stored: Floats) -> bool:
    if stored.dtype == np.float16:  # NumPy's own test of float16 is several times slower.
        return bool((stored.view(np.uint16) & 0x7FFF).max() < 0x7C00)
    return bool(np.isfinite(stored).all())


@dataclass(frozen=True)
class Means:
    """An image at some size, before the steps of its shading."""

    values: Floats
    """H x W x C: one or three colour channels, and then the coverage unless it is opaque."""
    marks: Pixels
    shading: JsonObject

    def resized(self, width: int, height: int) -> "Means":
        values, marks = self.values, self.marks
        for axis, count in enumerate((height, width)):
            if count != values.shape[axis]:
                values = combined(values, axis, count, np.add)
                marks = combined(marks, axis, count, np.maximum)
        return replace(self, values=values, marks=marks)

    def painted(self) -> Pixels:
        """The picture as H x W x 4, in 8-bit sRGB with straight alpha."""
        values, shading = self.values, self.shading
        is_opaque = values.shape[2] % 2 == 1
        color = with_channels(values if is_opaque else values[..., :-1], 3)
        coverage = np.float32(1) if is_opaque else values[..., -1:]
        with np.errstate(all="ignore"):
            if not is_opaque and shading["alpha"] == "straight":
                color = color / np.maximum(coverage, 1e-6)
            color = np.fmin(np.fmax(apply_steps(shading["steps"], color), 0), 1)
        if not is_opaque and shading["alpha"] == "premultiplied":
            coverage = np.maximum(coverage, color.max(axis=-1, keepdims=True))
            color = np.minimum(color / np.maximum(coverage, 1e-6), 1)
        pixels = np.empty((*values.shape[:2], 4), np.uint8)
        if shading["isEncoded"]:
            pixels[..., :3] = color * 255 + 0.5
        else:
            pixels[..., :3] = _encoded_levels().take((color * _ENCODING_STEPS + 0.5).astype("u2"))
        pixels[..., 3:] = coverage * 255 + 0.5
        if self.marks.any():
            for mark, name in ((_INFINITY, "infinityMark"), (_NAN, "nanMark")):
                pixels[self.marks == mark] = 255 * np.array(
                    [*planner.constant("PAINTING")[name], 1]
                )
        return pixels


def means_of(
    stored: Pixels, shading: JsonObject, size: tuple[int, int], *, keeps_peaks: bool = False
) -> Means:
    """The image, reduced to `size` if it is larger.

    `keeps_peaks` keeps single bright pixels visible.
    """
    rows, columns, channels = stored.shape
    width, height = min(size[0], columns), min(size[1], rows)
    has_alpha = (
        channels % 2 == 0
        and shading["alpha"] in ("straight", "premultiplied")
        and not (stored[..., -1] >= shading["dataRange"][1] * full_scale(stored.dtype)).all()
    )
    kept = 1 if shading["alpha"] == "shown" else channels - (channels % 2 == 0 and not has_alpha)
    marks = np.zeros((height, columns), np.uint8)
    with np.errstate(all="ignore"):
        if height == rows:
            peaks, found = _read(stored, shading, has_alpha)
            sums = peaks
            marks[:] = 0 if found is None else found
        else:
            # A row at a time, so that a large image is never held as floats.
            sums = np.empty((height, columns, channels), np.float32)
            peaks = np.empty_like(sums)
            for row, (top, weights) in enumerate(spans(rows, height)):
                values, found = _read(stored[top : top + len(weights)], shading, has_alpha)
                sums[row] = (weights @ values.reshape(len(weights), -1)).reshape(columns, -1)
                if keeps_peaks:
                    peaks[row] = values.max(axis=0)
                if found is not None:
                    marks[row] = found.max(axis=0)
        means = Means(sums, marks, shading).resized(width, height)
        values = means.values
        if keeps_peaks and (width, height) != (columns, rows):
            values = np.maximum(values, _PEAK_SHARE * combined(peaks, 1, width, np.maximum))
    return replace(means, values=values[..., :kept])


def paint(stored: Pixels, shading: JsonObject, size: tuple[int, int] | None = None) -> Pixels:
    """The picture, as `Means.painted` returns it. The default size is the image's own."""
    size = size or (stored.shape[1], stored.shape[0])
    return means_of(stored, shading, size).resized(*size).painted()
