"""The kinds of value that settings take, as traits whose errors state the rule."""

import math
import operator
import reprlib
from collections.abc import Callable, Mapping, Set
from numbers import Real
from typing import Any, Generic, TypeVar

import numpy as np
from traitlets import TraitError

from ..images.plain import plain
from . import planner
from .steps import StepTrait

T = TypeVar("T")
_LARGEST = float(np.finfo(np.float32).max)


def refusal(name: str | None, value: object, reason: str) -> TraitError:
    return TraitError(f"Cannot set {name} to {reprlib.repr(value)}: {reason}.")


class Setting(StepTrait[T], Generic[T]):
    """A synced trait. `convert` returns the value to store, or raises ValueError or TypeError."""

    def __init__(self, default: Any, rule: str, convert: Callable[[Any], T]) -> None:
        super().__init__(default)
        self.info_text = rule
        self.tag(sync=True)
        self._convert = convert

    def validate(self, obj: Any, value: Any) -> T:
        try:
            return self._convert(value)
        except (ValueError, TypeError, OverflowError):
            raise refusal(self.name, value, f"it must be {self.info_text}") from None


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def number(value: Any, low: float = -_LARGEST, high: float = _LARGEST) -> float:
    value = plain(value)
    _require(isinstance(value, Real) and not isinstance(value, bool))
    _require(math.isfinite(value) and low <= value <= high)
    return float(value)


def whole(value: Any, low: int, high: float = math.inf) -> int:
    _require(not isinstance(value, bool) and low <= operator.index(value) <= high)
    return operator.index(value)


def several(value: Any, counts: tuple[int, ...], convert: Callable[[Any], T]) -> tuple[T, ...]:
    _require(not isinstance(value, str | bytes | Mapping | Set) and len(value) in counts)
    return tuple(convert(item) for item in value)


def flag(value: Any) -> bool:
    _require(isinstance(plain(value), bool))
    return bool(value)


def text(value: Any) -> str:
    _require(isinstance(value, str))
    value.encode()  # This rejects a lone surrogate, which could not be sent.
    return str(value)


def choice(value: Any, choices: Any) -> str:
    _require(text(value) in choices)
    return str(value)


def color(value: Any) -> tuple[float, ...]:
    parts = planner.call("parseHexColor", value) if isinstance(value, str) else value
    return (*several(parts, (3, 4), number), 1.0)[:4]


def region(value: Any) -> tuple[int, ...] | None:
    if value is None:
        return None
    x, y, width, height = several(value, (4,), lambda item: whole(item, 0))
    return x, y, whole(width, 1), whole(height, 1)


def viewport(value: Any) -> tuple[float, ...] | None:
    if value is None:
        return None
    x, y, width, height = several(value, (4,), number)
    _require(width > 0 and height > 0)
    return x, y, width, height


def switch(default: bool) -> Setting[bool]:
    return Setting(default, "True or False", flag)


def between(default: float, low: float, high: float) -> Setting[float]:
    return Setting(
        default, f"a number from {low} to {high}", lambda value: number(value, low, high)
    )


def grid(default: int, most: int) -> Setting[tuple[int, ...]]:
    return Setting(
        (default, default),
        f"two whole numbers from 1 to {most}",
        lambda value: several(value, (2,), lambda item: whole(item, 1, most)),
    )
