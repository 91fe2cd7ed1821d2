"""The error that the shader shows (src/plan/display/errors.ts): its mean, and a scale to fit it."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..errors import NoRendererError
from ..images.color.space import Floats
from ..json_object import JsonObject
from ..notes import WarningNote, warn_about
from ..rendering import picture, planner

if TYPE_CHECKING:
    from .model import Comparison

_IGNORES_SCALE = WarningNote(
    "The scale was left as it is: this shader does not multiply a difference of A and B by it. "
    'Choose a preset such as "rgb-diff", or multiply by uni.scale in your shader.'
)


class _Errors(NamedTuple):
    values: Floats
    """The error value that each pixel's colour stands for."""
    sizes: Floats
    """How far from black each pixel is, at a scale of 1."""


def _job(function: str, comparison: "Comparison") -> JsonObject | None:
    images, settings = picture.describe(comparison.pair()), comparison.render_settings()
    job: JsonObject | None = planner.call(function, images, settings, source=comparison.shader)
    return job


def _errors(comparison: "Comparison", planned: JsonObject, region: Sequence[int] | None) -> _Errors:
    job, mapping = planned["job"], planned["mapping"]
    pixels = picture.draw(job, comparison.pair(), view=comparison.view_route, numpy_first=True)
    if region:
        x, y, width, height = region
        down, across = len(pixels) / job["a"]["height"], pixels.shape[1] / job["a"]["width"]
        rows = slice(math.floor(y * down), math.ceil((y + height) * down))
        pixels = pixels[rows, math.floor(x * across) : math.ceil((x + width) * across)]
    red, green, blue = (pixels[..., channel] for channel in range(3))
    with np.errstate(all="ignore"):
        if mapping:
            arguments = red[green == mapping["mark"]]
            return _Errors(mapping["atZero"] + mapping["step"] * arguments, np.abs(arguments))
        return _Errors(
            (red + green + blue) / 3, reduce(np.maximum, map(np.abs, (red, green, blue)))
        )


def mean_error(comparison: "Comparison", region: Sequence[int] | None = None) -> float:
    """The mean of the finite errors. NaN if there are none, or if the shader shows no error."""
    planned = _job("errorJob", comparison)
    values = _errors(comparison, planned, region).values if planned else np.empty(0)
    finite = values[np.isfinite(values)]
    return float(finite.mean(dtype=np.float64)) if finite.size else math.nan


def fitted_scale(comparison: "Comparison") -> float | None:
    """The scale that best shows the error, within the region if there is one.

    Returns None if there is no error that a scale could show.
    """
    if not all(comparison.pair()):
        return None
    if (planned := _job("fittingJob", comparison)) is None:
        warn_about([_IGNORES_SCALE])
        return None
    try:
        sizes = _errors(comparison, planned, comparison.region).sizes
    except NoRendererError:
        # Only a browser can run this shader, so estimate the scale from the plain difference.
        sizes = _errors(
            comparison, _job("plainErrorJob", comparison) or planned, comparison.region
        ).sizes
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if not sizes.size:
        return None
    size = float(np.quantile(sizes, planner.constant("FITTED_SHARE"), method="inverted_cdf"))
    return float(planner.call("fittedScale", size, comparison.shader, comparison.exposure))
