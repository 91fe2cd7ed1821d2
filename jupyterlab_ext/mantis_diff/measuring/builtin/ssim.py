"""Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004)."""

import math

import numpy as np

from ...images.raster import Raster
from ..colors import colors_of
from ..definition import Map, MetricDefinition, Score
from ..measured_pair import MeasuredPair, with_pixels
from ..windows import rendered
from ..windows.similarity import RADIUS, ssim_map

_WINDOW = "SSIM has an 11 x 11 Gaussian window of sigma 1.5"


def _map(a: Raster, b: Raster) -> Map:
    if rendered.prefers_adapter(a):
        return rendered.rendered_map("ssim", a, b)
    return ssim_map(*colors_of(a, b))


def _with_zeros_around(pair: MeasuredPair) -> Score:
    padding = [(RADIUS, RADIUS), (RADIUS, RADIUS), (0, 0)]
    a, b = (with_pixels(image, np.pad(image.pixels, padding)) for image in pair.cut)
    values = _map(a, b)[RADIUS:-RADIUS, RADIUS:-RADIUS]
    method = f"{_WINDOW}, padded with zeros, and averages every pixel"
    return Score(pair.mean_of_map(values), values, method=method)


def _ssim(pair: MeasuredPair) -> Score:
    if pair.options.convention.pads_with_zeros:
        return _with_zeros_around(pair)
    values = _map(*pair.cut)
    # As in scikit-image, windows that reach outside the image do not count, unless there are no
    # others.
    mean = pair.mean_of_map(values, margin=RADIUS)
    if math.isnan(mean):
        return Score(pair.mean_of_map(values), values, method=f"{_WINDOW}, mirrored at the edges")
    method = f"{_WINDOW}, and leaves out the {RADIUS} pixels along each edge"
    return Score(mean, values, method=method)


METRICS = (
    MetricDefinition(
        name="ssim",
        title="SSIM",
        description="Structural similarity; 1 for equal images",
        measure=_ssim,
        higher_is_better=True,
        bounds=(-1, 1),
        position=10,
    ),
)
