"""What the package knows about a metric. Each file in `builtin/` defines some."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..json_object import JsonObject

if TYPE_CHECKING:
    from .measured_pair import MeasuredPair

Map = NDArray[np.float32]


class Score(NamedTuple):
    value: float
    map: Map | None = None
    """The value at each pixel inside the border, as H x W."""
    notes: tuple[str, ...] = ()
    method: str = ""
    """A clause for `Metrics.method`, if papers compute this metric in several ways."""


@dataclass(frozen=True, kw_only=True)
class MetricLabel:
    """How a metric's name and value are displayed."""

    name: str
    """Its key in `Metrics.as_dict`, and what users type to ask for it."""
    title: str
    unit: str = ""
    decimals: int | None = None
    """The number of decimal places. With None, significant digits are used instead."""
    position: float = 50
    """Lines and tables show metrics in this order."""

    def text(self, value: float, digits: int = 5) -> str:
        if self.decimals is not None:
            number = f"{value:.{self.decimals}f}"
        else:
            number = f"{value:,}" if isinstance(value, int) else f"{value:.{digits}g}"
        return f"{number} {self.unit}".rstrip()


@dataclass(frozen=True, kw_only=True)
class MetricDefinition(MetricLabel):
    description: str
    """One line, for a tooltip."""
    measure: Callable[["MeasuredPair"], Score]
    higher_is_better: bool = False
    is_always_measured: bool = False
    bounds: tuple[float, float] = (0, math.inf)
    """The range of possible values. A limit outside it is an error."""
    is_shown: Callable[[float], bool] = lambda value: True
    """Whether lines and tables show this value."""
    short_title: str | None = None
    """For the view's strip, if `title` is too long there."""

    def badness(self, value: float) -> float:
        """A sort key that puts the best value first, and NaN last."""
        if math.isnan(value):
            return math.inf
        return -value if self.higher_is_better else value

    def is_within(self, value: float, limit: float) -> bool:
        """Whether the value passes the limit. NaN never passes."""
        return value >= limit if self.higher_is_better else value <= limit

    def describe(self) -> JsonObject:
        """The `MetricDescription` of src/widget/statistics.ts."""
        return {
            "name": self.name,
            "title": self.short_title or self.title,
            "description": self.description,
            "higher_is_better": self.higher_is_better,
            "unit": self.unit,
            "decimals": self.decimals,
        }
