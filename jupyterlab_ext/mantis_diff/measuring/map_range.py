"""The range of values over which a metric's maps are coloured."""

import math
from collections.abc import Sequence

import numpy as np

from .definition import Map, MetricDefinition

# A few fireflies must not leave the rest of a map black.
_PERCENTILES = (0.5, 99.5)


def _rounded_outward(value: float, step: float) -> float:
    return math.ceil(round(value / step, 4)) * step


def map_range(metric: MetricDefinition, maps: Sequence[Map]) -> tuple[float, float]:
    """The best value and the worst, as round numbers that all the maps share."""
    low, high = max(metric.bounds[0], 0), metric.bounds[1]
    if not math.isfinite(high):
        values = np.concatenate([one[np.isfinite(one)] for one in maps])
        values = values if len(values) else np.zeros(1)
        low, high = np.percentile(values, _PERCENTILES).tolist()
        if low == high:  # Very few pixels have an error, so use the full range to show them.
            low, high = float(values.min()), float(values.max())
        if not metric.higher_is_better or low == high:
            low, high = min(low, 0), max(high, 0)
        step = 10 ** math.floor(math.log10(high - low or 1)) / 2
        low, high = 0 - _rounded_outward(-low, step), _rounded_outward(high, step)
        high = high if high > low else low + 1
    return (high, low) if metric.higher_is_better else (low, high)
