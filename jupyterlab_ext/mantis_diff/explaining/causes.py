"""The result types of `explain`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

from ..images.image import Image

CauseKind = Literal[
    "flip",
    "rotation",
    "shift",
    "channels",
    "gain",
    "offset",
    "gamma",
    "premultiplied",
    "outliers",
    "region",
]


@dataclass(frozen=True)
class Cause:
    """One mistake that was found in B. It prints as its sentence."""

    kind: CauseKind
    value: Any
    """Its meaning depends on the kind; docs/explaining.md lists them."""
    sentence: str = field(repr=False)

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why B differs from A. It prints as sentences, one on each line."""

    causes: list[Cause]
    """The causes, in the order in which they are undone. It is empty if none was found."""
    corrected: Image
    """B with the causes undone."""
    sentences: tuple[str, ...]
    """One sentence for each cause, or a single sentence that says why there is none."""

    def __repr__(self) -> str:
        return "\n".join(self.sentences)

    def _repr_html_(self) -> str:
        return "".join(f"<p>{escape(sentence)}</p>" for sentence in self.sentences)


def listed_in_words(items: Sequence[str]) -> str:
    """Joins items as in "1, 2 and 3"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
