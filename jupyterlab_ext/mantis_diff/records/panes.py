"""The three pictures that every record shows: A, B and the shader's output."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..images.color_space import SRGB
from ..images.raster import Pixels, Raster
from ..images.writing import encode_image
from ..rendering import fallback, picture, planner
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.settings import Settings
from .thumbnail import fit, thumbnail

Json = dict[str, Any]

# NumPy has drawn the default preset long before a renderer could start.
_NUMPY_FIRST = (fallback.default_diff, picture.in_kernel)
_MOST_GAIN = 1e9


def draw_output(
    settings: Json,
    images: picture.Pair,
    *,
    in_floats: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    routes: Sequence[picture.Route] = (),
) -> Raster:
    """A capture, with its meaning. `in_floats` keeps the range that an exposure could reveal."""
    job = picture.picture_job(settings, images, "float32" if in_floats else None)
    pixels = picture.draw(job, images, timeout, (*_NUMPY_FIRST, *routes))
    a = images[0]
    space = a.space if a else SRGB
    if in_floats and planner.call("isLinearized", job["a"], settings["linear"]):
        space = space.with_curve(None)
    return Raster(pixels, space, a.alpha if a else None)


def amplified(settings: Json, images: picture.Pair) -> Json:
    """The default preset's settings, at the power of ten that best shows the largest error."""
    errors = draw_output({**settings, "scale": 1}, images, in_floats=True).pixels
    errors[..., 3] = 0
    largest = float(errors.max(initial=0, where=np.isfinite(errors)))
    gain = 10.0 ** math.floor(-math.log10(largest)) if largest else 1.0
    return {**settings, "scale": min(max(gain, 1.0), _MOST_GAIN)}


def output_title(settings: Settings) -> str:
    scale = "" if settings.scale == 1 else f", scale {settings.scale:g}"
    return (settings.preset or "Own shader") + scale


def png_of(pixels: Pixels) -> bytes:
    return encode_image(pixels, SRGB, "png")


def pane_pngs(images: picture.Pair, output: Raster, side: int, exposure: float = 0) -> list[bytes]:
    """A PNG of at most `side` pixels each way for A and B, where present, and for the output."""
    pngs = []
    for image in filter(None, (*images, output)):
        size = fit(image, side, side)
        small = thumbnail(image, size, exposure, keeps_peaks=image is output)
        pngs.append(png_of(small.pixels(*size)))
    return pngs
