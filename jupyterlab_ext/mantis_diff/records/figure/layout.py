"""Where the figure's pictures go, in millimetres from the top left of the whole reference."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

MARGIN = 0.3
"""Room for the outer half of a crop's outline."""
_WIDTH = 177 - 2 * MARGIN
GAP = 1.0
_TALLEST = 190.0
# A very wide overview is shrunk, so that each column keeps this width or the columns together keep
# half of the page.
_NARROW_COLUMN = 20.0


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def middle(self) -> float:
        return self.left + self.width / 2


@dataclass(frozen=True)
class Layout:
    overview: Box
    cells: list[list[Box]]
    """The boxes of the crops and maps, as cells[row][column]."""


def lay_out(aspect: float, row_aspects: Sequence[float], columns: int) -> Layout:
    """Makes the overview as tall as the rows beside it. An aspect is width divided by height."""
    gaps = GAP * (len(row_aspects) - 1)
    height_per_width = sum(1 / row for row in row_aspects)
    room = _WIDTH - GAP * columns
    cell = (room - aspect * gaps) / (columns + aspect * height_per_width)
    cell = max(cell, min(_NARROW_COLUMN, room / 2 / columns))
    cell = min(cell, (_TALLEST - gaps) / height_per_width)
    height = cell * height_per_width + gaps
    width = min(aspect * height, room - columns * cell)
    overview = Box(0, (height - width / aspect) / 2, width, width / aspect)
    cells, top = [], 0.0
    for row in row_aspects:
        lefts = (width + GAP + column * (cell + GAP) for column in range(columns))
        cells.append([Box(left, top, cell, cell / row) for left in lefts])
        top += cell / row + GAP
    return Layout(overview, cells)
