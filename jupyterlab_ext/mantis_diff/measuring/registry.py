"""Every metric that the package has, and the way from what a user asks for to its definition."""

import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import import_module

from ..images.option_error import OptionError
from . import builtin
from .definition import MetricDefinition
from .metrics import FIELDS

MetricChoice = str
"""What users give to ask for a metric."""
MetricChoices = MetricChoice | Iterable[MetricChoice]

DEFAULT_RANKING = "psnr"


@cache
def builtin_metrics() -> Mapping[str, MetricDefinition]:
    """The `METRICS` of every file in `builtin/`, by name, in the order to show them."""
    found = [
        metric
        for module in pkgutil.iter_modules(builtin.__path__)
        for metric in import_module(f"{builtin.__name__}.{module.name}").METRICS
    ]
    return {metric.name: metric for metric in sorted(found, key=lambda metric: metric.position)}


def optional_names() -> list[str]:
    """Of the metrics that are measured only on request, in the order of `Metrics.as_dict`."""
    names = [name for name, metric in builtin_metrics().items() if not metric.is_always_measured]
    return sorted(names, key=lambda name: FIELDS.index(name) if name in FIELDS else len(FIELDS))


def definition_of(choice: MetricChoice, option: str = "metrics") -> MetricDefinition:
    """Raises OptionError, which names `option`, if there is no such metric."""
    if metric := builtin_metrics().get(str(choice).lower()):
        return metric
    rule = f"choose from {', '.join(optional_names())}; the others are always measured"
    raise OptionError(option, choice, rule)


def listed(choices: MetricChoices | None) -> tuple[MetricChoice, ...]:
    """One choice, several or None, as a tuple that can be read twice and sent to a worker."""
    if isinstance(choices, str) or not isinstance(choices, Iterable):
        return (choices,) if choices else ()
    return tuple(choices)


def definitions_of(choices: MetricChoices | None) -> list[MetricDefinition]:
    """In the order given, each once."""
    return list({metric.name: metric for metric in map(definition_of, listed(choices))}.values())


def ranking_metric(choices: MetricChoices | None) -> MetricDefinition:
    """The metric that puts results in order: the first that was asked for."""
    return definition_of((*listed(choices), DEFAULT_RANKING)[0])
