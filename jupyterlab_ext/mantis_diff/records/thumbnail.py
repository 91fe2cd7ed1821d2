"""A small sRGB picture of an image, as the view shows it (src/gpu/present.wgsl)."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..images.color.space import LINEAR, SRGB, ColorSpace, Floats
from ..images.pairing import full_scale, unit_floats, with_channels
from ..images.raster import Pixels, Raster

_NAN_MARK = (1, 0, 1, 1)
_INFINITY_MARK = (0, 1, 1, 1)
# A lone bright pixel keeps this share of its light. In plain noise the mean is larger.
_PEAK_SHARE = 0.25
_CHECKER_SIDE = 8
_CHECKER_GREYS = np.array([0.6, 0.8], np.float32)


@dataclass(frozen=True)
class Thumbnail:
    light: Floats
    """H x W x 4: linear sRGB times coverage, and coverage, all within 0..1."""

    def pixels(self, width: int, height: int) -> Pixels:
        """8-bit sRGB at that size, with a checkerboard under what is transparent."""
        light = _resample(_resample(self.light, height).swapaxes(0, 1), width).swapaxes(0, 1)
        color, coverage = light[..., :3], light[..., 3:]
        if coverage.min() > 0.999:
            shown = SRGB.from_linear(color)
        else:
            y, x = (steps // _CHECKER_SIDE for steps in np.ogrid[:height, :width])
            behind = _CHECKER_GREYS[(x + y) % 2, None] * (1 - coverage)
            shown = SRGB.from_linear(color / np.maximum(coverage, 1e-6)) * coverage + behind
        return np.asarray(shown.clip(0, 1) * 255 + 0.5, np.uint8)


def _resample(light: Floats, count: int) -> Floats:
    """To `count` rows: the nearest when magnifying, else the mean of all that a row covers."""
    rows = len(light)
    if count >= rows:
        return light if count == rows else light[(2 * np.arange(count) + 1) * rows // (2 * count)]
    edges = np.linspace(0, rows, count + 1)
    low, high = edges[:-1], edges[1:]
    mean = np.zeros((count, *light.shape[1:]), np.float32)
    for step in range(-(-rows // count) + 1):
        row = low.astype(np.intp) + step
        share = (np.minimum(row + 1, high) - np.maximum(row, low)).clip(0) * count / rows
        mean += light[row.clip(max=rows - 1)] * share.astype(np.float32)[:, None, None]
    return mean


@lru_cache(maxsize=4)
def _light_of_levels(space: ColorSpace, dtype: np.dtype[np.generic]) -> Floats:
    return space.to_linear(unit_floats(np.arange(full_scale(dtype) + 1).astype(dtype)))


def _light(stored: Pixels, space: ColorSpace) -> Floats:
    if stored.dtype.kind == "u":
        return _light_of_levels(space, stored.dtype).take(stored, mode="wrap")
    return space.to_linear(unit_floats(stored))


def _is_opaque(pixels: Pixels) -> bool:
    return pixels.shape[2] % 2 == 1 or bool((pixels[..., -1] == full_scale(pixels.dtype)).all())


def _fold(values: Floats, edges: Pixels, combine: np.ufunc) -> Floats:
    """Combines the columns between each two edges: `reduceat` is several times slower."""
    starts, lengths = edges[:-1], np.diff(edges)
    result = values.take(starts, axis=1)
    for step in range(1, lengths.max()):
        boxes = slice(None) if step < lengths.min() else np.flatnonzero(lengths > step)
        result[:, boxes] = combine(result[:, boxes], values.take(starts[boxes] + step, axis=1))
    return result


def _box_means(image: Raster, factor: int, keeps_peaks: bool) -> Floats:
    """Linear light times coverage, and coverage. A non-finite value spoils its box."""
    ys, xs = (
        np.linspace(0, side, max(1, side // factor) + 1).round().astype(np.intp)
        for side in (image.height, image.width)
    )
    channels, is_opaque = image.pixels.shape[2], _is_opaque(image.pixels)
    sums = np.empty((len(ys) - 1, image.width, channels), np.float32)
    peaks = np.empty_like(sums)
    for row, (top, bottom) in enumerate(pairwise(ys)):
        stored = image.pixels[top:bottom]
        light = _light(stored, image.space)
        if not is_opaque:
            alpha = unit_floats(stored[..., -1:])
            weight = 1 if image.alpha == "premultiplied" else alpha.clip(0, 1)
            light = np.where(np.isinf(light), light, light * weight)
            light[..., -1:] = alpha
        light.sum(axis=0, out=sums[row])
        if keeps_peaks:
            light.max(axis=0, out=peaks[row])
    means = _fold(sums, xs, np.add)
    means /= np.outer(np.diff(ys), np.diff(xs)).astype(np.float32)[..., None]
    if keeps_peaks:
        np.maximum(means, _PEAK_SHARE * _fold(peaks, xs, np.maximum), out=means)
    means = with_channels(means, 4)
    if is_opaque:
        means[..., 3] = 1
    return means


def thumbnail(
    image: Raster, size: tuple[int, int], exposure: float = 0, *, keeps_peaks: bool = False
) -> Thumbnail:
    """Reduced as far as is cheap, towards `size`. `keeps_peaks` lets one pixel stay visible."""
    factor = max(1, min(image.width // size[0], image.height // size[1]))
    with np.errstate(all="ignore"):
        means = _box_means(image, factor, keeps_peaks)
        color = image.space.with_curve(None).convert(means[..., :3], LINEAR)
        color = (color * np.float32(2**exposure)).clip(0, 1)
        coverage = means[..., 3:].clip(0, 1)
        if image.alpha == "premultiplied":  # Its light may glow where nothing covers.
            coverage = np.maximum(coverage, color.max(axis=-1, keepdims=True))
    light = np.concatenate([np.minimum(color, coverage), coverage], axis=-1)
    if not np.isfinite(means).all():
        light[np.isinf(means).any(axis=-1)] = _INFINITY_MARK
        light[np.isnan(means).any(axis=-1)] = _NAN_MARK
    return Thumbnail(light)
