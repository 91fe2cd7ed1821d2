"""The validated options of `compare`."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from ..images.option_error import OptionError
from ..images.plain import plain
from .conventions import Convention, convention_named
from .tone_curves import checked_tonemap


def _number(option: str, value: object, *, may_be_zero: bool = False) -> float:
    value = plain(value)
    number = float(value) if isinstance(value, Real) else math.nan
    if not 0 <= number < math.inf or (number == 0 and not may_be_zero):
        rule = f"it must be a finite number {'from 0 up' if may_be_zero else 'above 0'}"
        raise OptionError(option, value, rule)
    return number


def checked_border(border: object) -> int:
    border = plain(border)
    if not isinstance(border, Integral) or isinstance(border, bool) or int(border) < 0:
        raise OptionError("border", border, "it must be a whole number of pixels from 0 up")
    return int(border)


@dataclass(frozen=True)
class Options:
    threshold: float
    epsilon: float
    ppd: float
    convention: Convention
    border: int
    tonemap: str | None

    @classmethod
    def checked(
        cls,
        *,
        threshold: object,
        epsilon: object,
        ppd: object,
        convention: object,
        border: object,
        tonemap: object,
    ) -> "Options":
        return cls(
            _number("threshold", threshold, may_be_zero=True),
            _number("epsilon", epsilon),
            _number("ppd", ppd),
            convention_named(convention),
            checked_border(border),
            checked_tonemap(tonemap),
        )
