"""Symmetric mean absolute percentage error."""

from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair

_EPSILON = 0.02


def _smape(pair: MeasuredPair) -> Score:
    terms = (d / (abs(a) + abs(b) + _EPSILON) for a, b, d in pair.samples())
    return Score(2 * pair.mean_of_terms(terms))


METRICS = (
    MetricDefinition(
        name="smape",
        title="SMAPE",
        description="Mean absolute error, relative to the mean of both images",
        measure=_smape,
        bounds=(0, 2),
        position=40,
    ),
)
