"""The metrics that are always measured, because one pass over the images gives them all."""

import math
from collections.abc import Callable
from functools import partial

from ..blocks import same_size
from ..definition import MetricDefinition, Score
from ..measured_pair import MeasuredPair
from ..tally import Tally


def _from_tally(
    value: Callable[[Tally], float], method: str = ""
) -> Callable[[MeasuredPair], Score]:
    return lambda pair: Score(value(pair.tally), method=method)


def _mse(tally: Tally) -> float:
    return tally.mean(tally.squared, tally.scale**2)


def _psnr(tally: Tally) -> float:
    mse = _mse(tally)
    return 0.0 - 10 * math.log10(mse) if mse else math.inf


def _identical(pair: MeasuredPair) -> Score:
    stored = pair.stored
    return Score(same_size(stored.a, stored.b) and not stored.tally.has_difference)


_always = partial(MetricDefinition, is_always_measured=True)

METRICS = (
    _always(
        name="psnr",
        title="PSNR",
        description="Peak signal-to-noise ratio, with a peak of 1",
        measure=_from_tally(_psnr, "PSNR takes white as its peak"),
        higher_is_better=True,
        unit="dB",
        decimals=2,
        bounds=(-math.inf, math.inf),
        position=0,
    ),
    _always(
        name="mae",
        title="MAE",
        description="Mean absolute error; white is 1",
        measure=_from_tally(lambda tally: tally.mean(tally.absolute, tally.scale)),
        position=100,
    ),
    _always(
        name="mse",
        title="MSE",
        description="Mean squared error; white is 1",
        measure=_from_tally(_mse),
        position=101,
        is_shown=lambda value: False,
    ),
    _always(
        name="rmse",
        title="RMSE",
        description="Root mean squared error; white is 1",
        measure=_from_tally(lambda tally: math.sqrt(_mse(tally))),
        position=102,
    ),
    _always(
        name="max_abs",
        title="max error",
        short_title="Max",
        description="Largest absolute error of a colour channel",
        measure=_from_tally(lambda tally: tally.largest / tally.scale),
        position=103,
    ),
    _always(
        name="alpha_max_abs",
        title="max alpha error",
        description="Largest absolute error of alpha",
        measure=_from_tally(lambda tally: tally.largest_alpha / tally.scale),
        position=104,
        is_shown=bool,
    ),
    _always(
        name="differing",
        title="differing",
        description="Pixels where any channel is off by more than the threshold",
        measure=_from_tally(lambda tally: tally.differing),
        position=105,
    ),
    _always(
        name="nonfinite",
        title="non-finite",
        description="Samples that are NaN or infinite in either image",
        measure=_from_tally(lambda tally: tally.nonfinite),
        position=106,
        is_shown=bool,
    ),
    _always(
        name="identical",
        title="identical",
        description="Whether no stored value differs at all",
        measure=_identical,
        higher_is_better=True,
        bounds=(0, 1),
        position=107,
        is_shown=lambda value: False,
    ),
)
