"""The public `detect_bias`."""

import math
from numbers import Real
from typing import Any

import numpy as np

from ..errors import ImageError
from ..images.option_error import OptionError
from ..images.plain import plain
from ..notes import WarningNote, warn_about
from .result import BiasResult
from .runs import Runs, read_runs
from .student import critical_value
from .tile_tests import TileTests, freedom_of, tile_tests

ENOUGH_RUNS = 8
# A chance of 0.4 in both tails is 0.2 in one, so a bias is missed one time in five.
_MISSED_ONE_IN_FIVE = 0.4


def _notes(a: Runs, b: Runs) -> list[str]:
    notes = [*a.notes, *b.notes]
    if a.sums.whole.count == 1:
        notes.append("A is a single image, and was taken as exact. Noise in it can look like bias.")
    if (fewest := freedom_of(a.sums, b.sums) + 1) < ENOUGH_RUNS:
        notes.append(
            WarningNote(
                f"{fewest} runs are too few to find a small bias. "
                f"Give at least {ENOUGH_RUNS} on each side, even if each then has fewer samples."
            )
        )
    for side, runs in (("A", a), ("B", b)):
        if count := int(np.isnan(runs.sums.pixels.mean).any(axis=-1).sum()):
            remedy = "The tiles that contain them were not tested. Fix those pixels first"
            notes.append(WarningNote(f"{side} has NaN or infinity in {count} pixels. {remedy}."))
    return notes


def _ratio(part: float, whole: float) -> float:
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.float64(part) / whole) if part else 0.0


def _smallest_found(test: TileTests, freedom: int) -> float:
    """The smallest relative bias in a typical tile that would be found four times in five."""
    margin = test.critical + critical_value(_MISSED_ONE_IN_FIVE, freedom)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.fmin.reduce(margin * test.standard_error / test.noisy_light, axis=-1)
    shares = shares[np.isfinite(shares)]
    return float(np.median(shares)) if shares.size else 0.0


def detect_bias(a_runs: Any, b_runs: Any, *, significance: float = 0.01) -> BiasResult:
    """Tests whether B's renders have a different mean from A's, or differ only by noise.

    Args:
        a_runs, b_runs: renders of one scene, each with a different seed. Pass anything that
            `Frames` accepts, or a generator. If A is a single image, it is taken as exact.
        significance: the highest acceptable probability of reporting a bias where there is none.

    Raises:
        ImageError: a run cannot be read, the sizes differ, or B has only one run.
    """
    significance = plain(significance)
    if not isinstance(significance, Real) or not 0 < float(significance) < 1:
        raise OptionError("significance", significance, "it must be above 0 and below 1")
    significance = float(significance)
    a = read_runs("A", a_runs)
    b = read_runs("B", b_runs, like=a.first)
    if b.sums.whole.count == 1:
        raise ImageError(
            "One run of B is too few, since the noise is measured between runs. "
            f"Give at least {ENOUGH_RUNS}, each with a different seed."
        )
    tests = tile_tests(
        a.sums, b.sums, significance, lambda x: np.maximum(a.rounding(x), b.rounding(x))
    )
    if np.isnan(tests[0].z).all():
        raise ImageError("Every tile contains a NaN or an infinity. Fix those pixels first.")
    freedom, p_value = freedom_of(a.sums, b.sums), min(test.p_value for test in tests)
    wholes = a.sums.whole, b.sums.whole
    light = abs(float(wholes[0].mean))
    difference = float(wholes[1].mean - wholes[0].mean)
    error = math.sqrt(sum(float(whole.variance) / whole.count for whole in wholes))
    reach = critical_value(significance, freedom) * error
    variances = [float(np.nansum(side.sums.pixels.variance)) for side in (a, b)]
    found = [_smallest_found(test, freedom) for test in tests]
    result = BiasResult(
        biased=p_value < significance,
        p_value=p_value,
        bias=(b.sums.pixels.mean - a.sums.pixels.mean).astype(np.float32),
        z=tests[0].tiling.spread(tests[0].z.astype(np.float32)),
        variance_ratio=_ratio(variances[1], variances[0]),
        relative_bias=_ratio(difference, light),
        interval=(_ratio(difference - reach, light), _ratio(difference + reach, light)),
        detectable=float(np.fmin.reduce(found)),
        notes=tuple(_notes(a, b)),
        _significance=significance,
        _counts=(wholes[0].count, wholes[1].count),
        _detectable_in_tile=found[0],
        _tests=tests,
        _first=a.first,
    )
    warn_about(result.notes)
    return result
