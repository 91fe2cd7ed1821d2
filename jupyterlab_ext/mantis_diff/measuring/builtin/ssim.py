"""Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004)."""

import math

from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair
from ..windowed import rendered_map

# Nearer to an edge than this, the window reaches outside the image.
_MARGIN = 5


def _ssim(pair: MeasuredPair) -> Score:
    """The mean leaves the margin out, as scikit-image's does, unless nothing else counts."""
    values = rendered_map("ssim", pair)
    mean = pair.mean_of_map(values, _MARGIN)
    return Score(pair.mean_of_map(values) if math.isnan(mean) else mean, values)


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
