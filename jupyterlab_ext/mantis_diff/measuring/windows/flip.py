"""FLIP in NumPy. src/plan/maps/flip.wgsl is the GPU version, and a test checks that they agree."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...images.raster import Pixels
from ...parallel import for_each
from ...rendering import planner
from ..definition import Map
from .blur import Filter
from .tiles import Tile, tiles

_RGB_TO_XYZ = np.array(
    [
        [0.412386563, 0.357591491, 0.180450491],
        [0.212636822, 0.715182982, 0.072180196],
        [0.019330620, 0.119197164, 0.950372587],
    ]
)
_TO_XYZ = _RGB_TO_XYZ / _RGB_TO_XYZ.sum(axis=1, keepdims=True)  # White is (1, 1, 1).
# YyCxCz, without the scale factors that would be undone after the filter.
_TO_OPPONENT = np.array([[0, 1, 0], [1, -1, 0], [0, 1, -1]]) @ _TO_XYZ
_FROM_OPPONENT = np.linalg.inv(_TO_OPPONENT)

_COLOR_EXPONENT = 0.7
# Distances up to 0.4 of the largest are mapped to errors up to 0.95.
_KNEE = (0.4, 0.95)

_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_DARKEST, _BRIGHTEST = 2.0**-23, 1e37
_SHOWN_AS_BRIGHT = 2.1188723  # The light that the tone curve shows as 0.85.


class _Filters(NamedTuple):
    radius: int
    blue_yellow_shares: list[float]
    color: list[Filter]
    """Luminance, red-green, and the two Gaussians of blue-yellow."""
    feature: list[Filter]
    """A Gaussian and its two derivatives.

    They are float64, because a square root magnifies their rounding errors.
    """


@lru_cache(maxsize=4)
def _filters(ppd: float) -> _Filters:
    """Builds the filters from the planner's weights, which are flip.wgsl's `Weights` struct."""
    weights = planner.call("flipWeights", ppd)
    halves = np.reshape(weights["values"][4:], (-1, 8)).T[:7]
    taps = np.hstack([halves[:, :0:-1], halves])
    taps[5, : weights["radius"]] *= -1  # The first derivative is odd.
    color, feature = map(Filter, taps[:4].astype(np.float32)), map(Filter, taps[4:])
    return _Filters(weights["radius"], weights["values"][:2], list(color), list(feature))


def _mixed(matrix: Pixels, planes: Pixels) -> Pixels:
    """A colour matrix applied to 2 x 3 x H x W planes, a row at a time to keep products small."""
    result = np.empty_like(planes)
    np.matmul(matrix.astype(planes.dtype), planes.swapaxes(1, 2), out=result.swapaxes(1, 2))
    return result


def _color_distance(light: Pixels) -> Pixels:
    """The compressed HyAB distance between A and B, in CIELAB with chroma scaled by lightness."""
    xyz = _mixed(_TO_XYZ, light)
    x, y, z = np.where(xyz > 216 / 24389, np.cbrt(xyz), xyz * (841 / 108) + 4 / 29).swapaxes(0, 1)
    lightness = 116 * y - 16
    red, blue = 5 * lightness * (x - y), 2 * lightness * (y - z)
    chroma = np.sqrt((red[0] - red[1]) ** 2 + (blue[0] - blue[1]) ** 2)
    return np.asarray((np.abs(lightness[0] - lightness[1]) + chroma) ** _COLOR_EXPONENT)


_GREEN_TO_BLUE = _color_distance(np.eye(3)[1:, :, None, None]).item()


def _color_error(opponent: Pixels, filters: _Filters) -> Pixels:
    luminance, red_green, wide, narrow = (
        one.both(opponent[:, min(index, 2)].copy(), f"color {index}")
        for index, one in enumerate(filters.color)
    )
    blue_yellow = filters.blue_yellow_shares[0] * wide + filters.blue_yellow_shares[1] * narrow
    light = _mixed(_FROM_OPPONENT, np.stack([luminance, red_green, blue_yellow], axis=1))
    share = _color_distance(light.clip(0, 1, out=light)) / _GREEN_TO_BLUE
    x, y = _KNEE
    return np.asarray(np.minimum(share * (y / x), y + (share - x) * ((1 - y) / (1 - x))))


def _feature_error(luminance: Pixels, filters: _Filters) -> Pixels:
    smooth, *derivatives = filters.feature
    luminance = luminance.astype(np.float64)
    smoothed, changes = smooth.down(luminance, "smoothed"), []
    for derivative in derivatives:  # Edges, then points.
        across = derivative.across(smoothed, "across")
        down = smooth.across(derivative.down(luminance, "halfway"), "down")
        strength = np.sqrt(across.astype(np.float32) ** 2 + down.astype(np.float32) ** 2)
        changes.append(np.abs(strength[0] - strength[1]))
    return np.asarray(np.sqrt(np.maximum(*changes) * math.sqrt(0.5)))


def _ldr_flip(shown: Pixels, filters: _Filters) -> Pixels:
    opponent = _mixed(_TO_OPPONENT, shown.clip(0, 1))
    color = _color_error(opponent, filters)
    return np.where(color > 0, color ** (1 - _feature_error(opponent[:, 0], filters)), 0)


def _tone_curves(reference: Pixels) -> list[Callable[[Pixels], Pixels]]:
    """A tone curve for each of HDR-FLIP's exposures.

    They run from the exposure that suits A's brightest pixel to the one that suits its median.
    """
    with np.errstate(all="ignore"):
        luminance = (reference * _LUMINANCE).sum(axis=2)[np.isfinite(reference).all(axis=2)]
    luminance = luminance.clip(_DARKEST, _BRIGHTEST) if len(luminance) else np.array([_DARKEST])
    luminance.partition(len(luminance) // 2)
    largest, median = float(luminance.max()), float(luminance[len(luminance) // 2])
    count = max(2, math.ceil(math.log2(largest / median)))

    def curve(gain: float) -> Callable[[Pixels], Pixels]:
        def aces(light: Pixels) -> Pixels:
            x = (light * (0.6 * gain)).clip(-100, 100)  # The curve is past white long before 100.
            return np.asarray(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14))

        return aces

    return [
        curve(float(_SHOWN_AS_BRIGHT / light)) for light in np.geomspace(largest, median, count)
    ]


def flip_map(a: Pixels, b: Pixels, ppd: float, is_hdr: bool) -> Map:
    """The FLIP map of two H x W x 3 images in linear sRGB."""
    filters = _filters(ppd)
    curves = _tone_curves(a) if is_hdr else [lambda light: light]
    values = np.zeros(a.shape[:2], np.float32)

    def measure(tile: Tile) -> None:
        planes, worst = tile.read(a, b), values[tile.own]
        spoilt = tile.mend(planes)
        for curve in curves:
            np.maximum(worst, tile.trimmed(_ldr_flip(curve(planes), filters)), out=worst)
        worst[spoilt] = np.nan

    for_each(measure, tiles(a.shape[0], a.shape[1], filters.radius, "edge"))
    return values
