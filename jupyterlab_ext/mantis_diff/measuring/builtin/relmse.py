"""Relative mean squared error, which keeps the bright parts of a render from deciding the score."""

from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair


def _relmse(pair: MeasuredPair) -> Score:
    return Score(pair.mean_of_terms(d * d / (a * a + pair.epsilon) for a, _, d in pair.samples()))


METRICS = (
    MetricDefinition(
        name="relmse",
        title="relMSE",
        description="Mean squared error, relative to the square of the reference",
        measure=_relmse,
        position=30,
    ),
)
