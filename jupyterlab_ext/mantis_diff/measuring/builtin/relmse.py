"""Relative mean squared error, which stops the bright parts of a render from dominating."""

import numpy as np

from ...images.raster import Pixels
from ..blocks import common_channels
from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair

_SAMPLES_PER_OUTLIER = 1000


def _terms(a: Pixels, d: Pixels, pair: MeasuredPair) -> Pixels:
    return np.asarray(d * d / (a * a + pair.options.epsilon))


def _relmse(pair: MeasuredPair) -> Score:
    value = pair.mean_of_terms(_terms(a, d, pair) for a, _, d in pair.samples())
    return Score(value, method=f"relMSE adds {pair.options.epsilon:g} to the reference's square")


def _trimmed(pair: MeasuredPair) -> Score:
    """Trimmed relMSE, as in SimpleImageIO. To save memory, only the largest terms are kept."""
    copies = 1 if common_channels(pair.a, pair.b) > 2 else 3  # Grey counts as three channels.
    count = copies * pair.tally.samples
    dropped = count // _SAMPLES_PER_OUTLIER
    total, largest = 0.0, np.empty(0)
    with np.errstate(all="ignore"):
        for a, _, d in pair.samples():
            terms = np.where(a == 0, 0, _terms(a, d, pair))
            largest = np.concatenate([largest, *[terms] * copies])
            if (surplus := len(largest) - dropped) > 0:
                largest.partition(surplus - 1)
                total += float(largest[:surplus].sum())
                largest = largest[surplus:]
    method = (
        f"trimmed relMSE adds {pair.options.epsilon:g} to the reference's square, counts samples "
        "where the reference is 0 as 0, and drops the largest 0.1% of the samples"
    )
    return Score(total / (count - dropped) if count else pair.tally.mean(0), method=method)


METRICS = (
    MetricDefinition(
        name="relmse",
        title="relMSE",
        description="Mean squared error, relative to the square of the reference",
        measure=_relmse,
        position=30,
    ),
    MetricDefinition(
        name="relmse_trimmed",
        title="trimmed relMSE",
        description="relMSE without the worst 0.1% of the samples, such as fireflies",
        measure=_trimmed,
        position=31,
    ),
)
