"""The boxes that JPEG 2000, JPEG XL and AVIF files are made of."""

from collections.abc import Iterator
from typing import NamedTuple


class Box(NamedTuple):
    kind: bytes
    start: int
    """Where its content starts in the file."""
    end: int


def boxes(data: bytes, start: int = 0, end: int | None = None) -> Iterator[Box]:
    end = len(data) if end is None else min(end, len(data))
    while start + 8 <= end:
        size, header = int.from_bytes(data[start : start + 4]), 8
        if size == 1:
            size, header = int.from_bytes(data[start + 8 : start + 16]), 16
        stop = start + size if size >= header else end
        yield Box(data[start + 4 : start + 8], start + header, stop)
        start = stop


def boxes_at(data: bytes, *path: bytes) -> list[Box]:
    """The boxes at `path`, which lists kinds of box from the outermost to the innermost."""
    found = [Box(b"", 0, len(data))]
    for kind in path:
        found = [
            box
            for outer in found
            # A `meta` box has a version before its children.
            for box in boxes(data, outer.start + 4 * (outer.kind == b"meta"), outer.end)
            if box.kind == kind
        ]
    return found
