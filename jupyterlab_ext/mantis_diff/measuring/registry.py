"""Finds a metric's definition from its name, or from a user's `Metric`."""

from collections.abc import Iterable

from ..images.option_error import OptionError
from .builtin import builtin_metrics as builtin_metrics
from .definition import MetricDefinition
from .metrics import FIELDS
from .user_metric import Metric, own_definition

MetricChoice = str | Metric
"""What users give to ask for a metric."""
MetricChoices = MetricChoice | Iterable[MetricChoice]

DEFAULT_RANKING = "psnr"


def optional_names() -> list[str]:
    """The names of the metrics that are measured only on request, in `Metrics.as_dict` order."""
    names = [name for name, metric in builtin_metrics().items() if not metric.is_always_measured]
    return sorted(names, key=lambda name: FIELDS.index(name) if name in FIELDS else len(FIELDS))


def definition_of(choice: MetricChoice, option: str = "metrics") -> MetricDefinition:
    """The metric's definition. If there is none, raises an OptionError that names `option`."""
    if isinstance(choice, Metric):
        return own_definition(choice)
    if metric := builtin_metrics().get(str(choice).lower()):
        return metric
    rule = f"choose from {', '.join(optional_names())}; the others are always measured"
    raise OptionError(option, choice, f"{rule}. Give your own as Metric(name, function)")


def listed(choices: MetricChoices | None) -> tuple[MetricChoice, ...]:
    """One choice, several or None, as a tuple that can be read twice and sent to a worker."""
    if isinstance(choices, str) or not isinstance(choices, Iterable):
        return (choices,) if choices else ()
    return tuple(choices)


def definitions_of(choices: MetricChoices | None) -> list[MetricDefinition]:
    """The metrics' definitions in the order given, without duplicates."""
    found: dict[str, MetricDefinition] = {}
    for metric in map(definition_of, listed(choices)):
        if found.setdefault(metric.name, metric).measure != metric.measure:
            raise OptionError("metrics", metric.name, "two metrics have this name; rename one")
    return list(found.values())


def ranking_metric(choices: MetricChoices | None) -> MetricDefinition:
    """The metric that results are sorted by: the first that was requested, or else PSNR."""
    return definition_of((*listed(choices), DEFAULT_RANKING)[0])
