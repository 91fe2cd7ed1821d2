"""A study as a page holds it. Importing this loads no planner, so a verdict may have one."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class PackedStudy:
    blocks: Mapping[str, str]
    """Base64, by name: "study" for the JSON, and an id for each image."""
    notes: tuple[str, ...] = ()
    """What was left out."""

    @property
    def size(self) -> int:
        return sum(map(len, self.blocks.values()))
