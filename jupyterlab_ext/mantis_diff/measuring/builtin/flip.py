"""FLIP (Andersson and others, 2020 and 2021): how visible a difference is to someone who flips."""

from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair
from ..windowed import rendered_map

_HDR_NOTE = "flip is HDR-FLIP, since A holds linear floats."


def _flip(pair: MeasuredPair) -> Score:
    values = rendered_map("flip", pair, pair.ppd)
    is_hdr = pair.a.pixels.dtype.kind == "f" and pair.a.space.is_linear
    return Score(pair.mean_of_map(values), values, (_HDR_NOTE,) if is_hdr else ())


METRICS = (
    MetricDefinition(
        name="flip",
        title="FLIP",
        description="How visible the difference is, from 0 to 1",
        measure=_flip,
        bounds=(0, 1),
        position=20,
    ),
)
