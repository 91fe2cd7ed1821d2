"""The numbers under the figure's columns."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...measuring.definition import MetricDefinition
from ...measuring.metrics import Metrics
from ..table import has_stray_nonfinite

_DIGITS = 3
_MOST_DECIMALS = 5


class ScoreText(NamedTuple):
    value: str
    relative: str
    """The value relative to the first column's. It is empty where that has no meaning."""
    is_best: bool


def title_of(metric: MetricDefinition) -> str:
    unit = f" ({metric.unit})" if metric.unit else ""
    return f"{metric.title}{unit} {'↑' if metric.higher_is_better else '↓'}"


def with_signs(number: str) -> str:
    return number.replace("-", "\N{MINUS SIGN}").replace("inf", "∞").replace("nan", "NaN")


def _value_texts(metric: MetricDefinition, values: Sequence[float]) -> list[str]:
    """Formats a row with the same number of decimals, and one more if values then differ."""
    if all(isinstance(value, int) for value in values):
        return [f"{value:,}" for value in values]
    smallest = min((abs(value) for value in values if value and math.isfinite(value)), default=1)
    decimals = metric.decimals
    if decimals is None:
        decimals = max(_DIGITS - 1 - math.floor(math.log10(smallest)), 0)
    is_plain = decimals <= _MOST_DECIMALS and smallest < 1e6
    forms = (f".{decimals + more}f" if is_plain else f".{_DIGITS - 1 + more}e" for more in (0, 1))
    rough, fine = ([format(value, form) for value in values] for form in forms)
    return [with_signs(text) for text in (fine if len(set(fine)) > len(set(rough)) else rough)]


def _relative(metric: MetricDefinition, value: float, first: float) -> str:
    if not (math.isfinite(value) and math.isfinite(first)):
        return ""
    if metric.unit == "dB":  # A difference in decibels is the ratio of the errors.
        return with_signs(f"({value - first:+.2f})")
    if metric.higher_is_better or first <= 0 or value < 0:
        return ""
    ratio = value / first
    digits = f"{ratio:.2g}" if 0 < ratio < 0.1 else f"{ratio:.{2 if ratio < 100 else 0}f}"
    return f"({digits}\N{MULTIPLICATION SIGN})"


def score_texts(metric: MetricDefinition, results: Sequence[Metrics]) -> list[ScoreText]:
    rows = [result.as_dict() for result in results]
    values = [row[metric.name] for row in rows]
    ranks = [(has_stray_nonfinite(row), metric.badness(row[metric.name])) for row in rows]
    texts, has_rivals = _value_texts(metric, values), len(rows) > 1
    return [
        ScoreText(
            text,
            _relative(metric, value, values[0])
            if has_rivals and (index or not metric.unit)
            else "",
            has_rivals and rank == min(ranks) and not math.isnan(value),
        )
        for index, (text, value, rank) in enumerate(zip(texts, values, ranks, strict=True))
    ]
