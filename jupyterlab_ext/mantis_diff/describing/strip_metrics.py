"""The metrics that the view's strip shows in addition to its fixed ones."""

from ..comparison.model import Comparison
from ..images.image import image_of
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..measuring.registry import MetricChoice, builtin_metrics, definition_of
from .statistics import ALWAYS_IN_STRIP, Region, as_measure

_IN_STRIP = (*ALWAYS_IN_STRIP, "differing", "nonfinite", "identical")


def _choice(comparison: Comparison, name: MetricChoice) -> MetricChoice:
    return comparison.own_metrics.get(name, name) if isinstance(name, str) else name


def _described(choice: MetricChoice) -> JsonObject:
    # The id tells a view that a metric was replaced by another of the same name.
    return definition_of(choice).describe() | (
        {} if isinstance(choice, str) else {"id": id(choice)}
    )


def described_metrics(comparison: Comparison) -> list[JsonObject]:
    return [_described(choice) for choice in comparison.shown_metrics]


def metric_choices(comparison: Comparison) -> list[JsonObject]:
    choices: list[MetricChoice] = [name for name in builtin_metrics() if name not in _IN_STRIP]
    choices += comparison.own_metrics.values()
    return [_described(choice) for choice in choices]


def show_metric(comparison: Comparison, name: str, is_shown: bool) -> None:
    with comparison.step():
        others = [one for one in comparison.shown_metrics if definition_of(one).name != name]
        comparison.shown_metrics = [*others, _choice(comparison, name)] if is_shown else others


def metric_score(
    comparison: Comparison, metric: MetricChoice, ppd: float | None, region: Region | None
) -> JsonObject:
    """One metric's value for the current A and B, with B stretched to A's size."""
    a, b = (image and image_of(image) for image in comparison.pair())
    options: JsonObject = {} if ppd is None else {"ppd": ppd}
    choice = _choice(comparison, metric)
    result = compare(a, b, metrics=choice, region=region, resize=True, **options)
    value = result.as_dict()[definition_of(choice).name]
    return _described(choice) | {"value": as_measure(float(value))}
