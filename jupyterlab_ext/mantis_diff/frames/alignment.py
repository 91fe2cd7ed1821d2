"""Which frames of several sequences belong together."""

from collections.abc import Sequence
from typing import NamedTuple

from ..images.names import match_names, natural_order
from .frame import Frame
from .sequence import Frames, frames_in, pairs_by_name


class Row(NamedTuple):
    name: str
    frames: dict[Frames, Frame]
    """Each sequence's frame in this row. A sequence that has none is left out."""


def _join_by_name(rows: list[Row], sequence: Frames) -> None:
    by_name = {row.name: row for row in rows}
    partners = match_names(sequence.names, by_name).partners
    for frame in frames_in(sequence):
        if frame.name in partners:
            by_name[partners[frame.name]].frames[sequence] = frame
        else:
            rows.append(Row(frame.name, {sequence: frame}))


def _join_by_position(rows: list[Row], sequence: Frames) -> None:
    for index, frame in enumerate(frames_in(sequence)):
        if index == len(rows):
            rows.append(Row(frame.name, {}))
        rows[index].frames[sequence] = frame


def aligned(sequences: Sequence[Frames]) -> list[Row]:
    """Pairs folders by name and other sequences by position. Each frame is in exactly one row."""
    folders = [sequence for sequence in sequences if pairs_by_name(sequence)]
    named: list[Row] = []
    for folder in folders:
        _join_by_name(named, folder)
    # Positions follow the first folder, so an extra file in another folder does not shift them.
    counted = named[: len(folders[0])] if folders else []
    in_first_folder = len(counted)
    for sequence in sequences:
        if not pairs_by_name(sequence):
            _join_by_position(counted, sequence)
    if len(folders) > 1:
        named.sort(key=lambda row: natural_order(row.name))
    return named + counted[in_first_folder:]
