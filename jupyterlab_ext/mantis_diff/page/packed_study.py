"""A study as a page stores it. This module loads no planner, so verdicts can import it."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class PackedStudy:
    blocks: Mapping[str, str]
    """Base64 blocks by name. The JSON is named "study", and each image is named by its id."""
    notes: tuple[str, ...] = ()
    """Notes on what the page leaves out."""

    @property
    def size(self) -> int:
        return sum(map(len, self.blocks.values()))
