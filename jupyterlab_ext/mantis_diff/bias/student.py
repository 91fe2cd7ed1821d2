"""Student's t distribution. Only two functions are needed, which do not justify SciPy."""

import math
from functools import cache

import numpy as np

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(200)


def _integral(angle: float, freedom: int) -> float:
    """The integral of sin^(freedom - 1) from 0 to `angle`, skipping where it is nearly zero."""
    start = max(0.0, angle - 12 / math.sqrt(freedom))
    points = start + (angle - start) * (_NODES + 1) / 2
    return float((angle - start) * (_WEIGHTS @ np.sin(points) ** (freedom - 1)))


def chance_beyond(t: float, freedom: int) -> float:
    """The probability of a value further from zero than `t`, on either side."""
    angle = math.atan2(math.sqrt(freedom), abs(t))
    return min(1.0, _integral(angle, freedom) / _integral(math.pi / 2, freedom))


@cache
def critical_value(chance: float, freedom: int) -> float:
    """The `t` at which `chance_beyond` is `chance`."""
    low, high = -20.0, 60.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if chance_beyond(math.exp(middle), freedom) > chance else (low, middle)
        )
    return math.exp(high)
