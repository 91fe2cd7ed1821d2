"""Undoing a diagnosis, one cause after another.

Some information cannot be recovered from B: pixels that were shifted out, clipped or overwritten,
and detail that a half-pixel shift smoothed away. It is taken from A instead.
"""

from collections.abc import Iterator

from ..images.color.space import Floats
from .causes import Cause
from .diagnosis import Diagnosis
from .tones import Tone
from .values import by_rows


def _undone(tone: Tone, values: Floats, before: Floats) -> Floats:
    """Undoes one tone. `before` is what A was just before this mistake."""
    if not tone.loses_values:
        return by_rows(tone.undo, values)
    return by_rows(lambda v, x: tone.undo(v) + (x - tone.undo(tone.apply(x))), values, before)


def undo_in_turn(diagnosis: Diagnosis) -> Iterator[tuple[Cause, Floats]]:
    """Each cause, with B's values once it and those before it are undone."""
    turn, shift, tones = diagnosis.placement.turn, diagnosis.placement.shift, diagnosis.tones
    pair = diagnosis.pair
    values = turn.undo(pair.b)
    if turn.cause:
        yield turn.cause, values

    stages = diagnosis.stages
    if shift:
        in_a, in_b = shift.overlap(pair.a.shape)
        moved, values = values[in_b], pair.clipped(stages[-1])
        if any(shift.halves):
            moved = moved + (values[in_a] - diagnosis.expected)
        values[in_a] = moved
        yield shift.cause, values

    if tones:
        values = by_rows(pair.unclipped, values, stages[-1])
    for tone, before in zip(reversed(tones), reversed(stages[:-1]), strict=True):
        values = _undone(tone, values, before)
        yield tone.cause, values

    for spot in diagnosis.spots:
        values = values.copy()
        values[spot.where] = pair.a[spot.where]
        yield spot.cause, values
