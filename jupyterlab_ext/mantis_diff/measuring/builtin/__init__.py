"""The built-in metrics: the `METRICS` of every file in this folder."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module

from ..definition import MetricDefinition


@cache
def builtin_metrics() -> Mapping[str, MetricDefinition]:
    """The built-in metrics by name, in the order in which they are shown."""
    found = [
        metric
        for module in pkgutil.iter_modules(__path__)
        for metric in import_module(f"{__name__}.{module.name}").METRICS
    ]
    return {metric.name: metric for metric in sorted(found, key=lambda metric: metric.position)}
