"""Mistakes that move pixels: flips, quarter turns and shifts."""

from dataclasses import dataclass

import numpy as np

from ..images.color.space import Floats
from .causes import Cause, listed_in_words

Area = tuple[slice, slice]
_LEAST_OVERLAP = 0.4


@dataclass(frozen=True)
class Turn:
    cause: Cause | None = None
    swaps_axes: bool = False
    steps: tuple[int, int] = (1, 1)
    """The direction of the rows and of the columns (1 or -1), after the axes are swapped."""

    def undo(self, image: Floats) -> Floats:
        swapped = image.swapaxes(0, 1) if self.swaps_axes else image
        return swapped[:: self.steps[0], :: self.steps[1]]


UPRIGHT = Turn()
TURNS = (
    UPRIGHT,
    Turn(Cause("flip", "vertical", "B is upside down (flipped top to bottom)."), False, (-1, 1)),
    Turn(Cause("flip", "horizontal", "B is mirrored (flipped left to right)."), False, (1, -1)),
    Turn(Cause("rotation", 180, "B is turned by 180 degrees."), False, (-1, -1)),
    Turn(Cause("rotation", 90, "B is turned by 90 degrees anticlockwise."), True, (1, -1)),
    Turn(Cause("rotation", 270, "B is turned by 90 degrees clockwise."), True, (-1, 1)),
    Turn(Cause("flip", "diagonal", "B is transposed: x and y are swapped."), True),
    Turn(Cause("flip", "antidiagonal", "B is flipped about its rising diagonal."), True, (-1, -1)),
)


@dataclass(frozen=True)
class Shift:
    """How far B's content is to the right of and below A's, in whole or half pixels."""

    x: float = 0
    y: float = 0

    def __bool__(self) -> bool:
        return bool(self.x or self.y)

    @property
    def whole(self) -> tuple[int, int]:
        """The shift in rows and columns, rounded down."""
        return int(self.y // 1), int(self.x // 1)

    @property
    def halves(self) -> tuple[int, int]:
        """For rows and for columns: 1 if the shift is half a pixel more than `whole`, else 0."""
        return int(self.y % 1 > 0), int(self.x % 1 > 0)

    def overlap(self, shape: tuple[int, ...]) -> tuple[Area, Area]:
        """The part of A that is still in B, and where it is in B."""
        in_a, in_b = [], []
        for length, whole, half in zip(shape[:2], self.whole, self.halves, strict=True):
            start, stop = max(half, -whole), min(length, length - whole)
            in_a.append(slice(start, stop))
            in_b.append(slice(start + whole, stop + whole))
        return (in_a[0], in_a[1]), (in_b[0], in_b[1])

    def leaves_enough(self, shape: tuple[int, ...]) -> bool:
        """Whether the images still overlap enough for a match to mean something."""
        return (1 - abs(self.y) / shape[0]) * (1 - abs(self.x) / shape[1]) >= _LEAST_OVERLAP

    def resampled(self, a: Floats) -> Floats:
        """A's part of the overlap, moved by the half pixels."""
        (rows, columns), _ = self.overlap(a.shape)
        down, right = self.halves
        part = a[rows.start - down : rows.stop, columns.start - right : columns.stop]
        part = (part[:-1] + part[1:]) / 2 if down else part
        return np.asarray((part[:, :-1] + part[:, 1:]) / 2 if right else part)

    @property
    def cause(self) -> Cause:
        ways = ((self.x, "right", "left"), (self.y, "down", "up"))
        parts = [
            f"{abs(n):g} pixel{'s' * (abs(n) != 1)} {forward if n > 0 else back}"
            for n, forward, back in ways
            if n
        ]
        value = tuple(n if n % 1 else int(n) for n in (self.x, self.y))
        return Cause("shift", value, f"B is shifted {listed_in_words(parts)}.")


@dataclass(frozen=True)
class Placement:
    """B is A, shifted and then turned."""

    turn: Turn = UPRIGHT
    shift: Shift = Shift()
