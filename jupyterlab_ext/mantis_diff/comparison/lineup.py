"""A comparison's sequences, paired into rows, and the current frame of each."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..errors import ImageError
from ..frames.alignment import Row, aligned
from ..frames.cache import FrameCache, Reading
from ..frames.frame import Frame, GivenFrame
from ..frames.sequence import Frames, sequence_of
from ..images.image import Image, absent_image, copy_of
from ..images.pair_options import PairOptions
from ..rendering import rules


class Shown(NamedTuple):
    """Where one of the comparison's images comes from."""

    sequence: Frames
    frame: Frame | None
    reading: Reading | None


def no_partner(row: Row) -> str:
    return f'There is no frame to go with "{row.name}".'


def _missing(row: Row) -> Frame:
    return GivenFrame(row.name, absent_image(no_partner(row)))


@dataclass(frozen=True, eq=False)
class Lineup:
    """Sequences paired into rows, and the images of the current row. It is immutable."""

    sequences: tuple[Frames, ...] = ()
    rows: Sequence[Row] = ()
    names: tuple[str, ...] = ()
    index: int = 0
    options: PairOptions = field(default_factory=PairOptions)
    shown: Mapping[Image, Shown] = field(default_factory=dict)

    def sequence_of(self, source: Any) -> Frames | None:
        """The sequence whose current frame is `source`, if any.

        Such an image stands for its whole sequence, for example in a swap.
        """
        shown = self.shown.get(source) if isinstance(source, Image) else None
        return shown.sequence if shown else None

    def image_of(self, sequence: Frames) -> Image:
        return next(image for image, shown in self.shown.items() if shown.sequence is sequence)

    def filled(self, sequence: Frames) -> Frames:
        """The sequence with a frame for every row.

        Reading a missing frame reports that it is missing.
        """
        return sequence_of([row.frames.get(sequence) or _missing(row) for row in self.rows])

    def of(self, sequences: tuple[Frames, ...]) -> "Lineup":
        """A lineup of other sequences. It stays at the frame of the same name, if there is one."""
        if len(sequences) == len(self.sequences) and set(sequences) == set(self.sequences):
            return self
        rows = aligned(sequences)
        names = tuple(row.name for row in rows)
        index = min(self.index, max(0, len(rows) - 1))
        if self.names and (name := self.names[self.index]) in names and names[index] != name:
            index = names.index(name)
        return replace(self, sequences=sequences, rows=rows, names=names, index=index)

    def at(self, frame: int | str) -> "Lineup":
        count = max(1, len(self.rows))
        if isinstance(frame, str) and frame in self.names:
            frame = self.names.index(frame)
        if isinstance(frame, str) or not -count <= operator.index(frame) < count:
            rule = f"it must be a name in `frames`, or an index from 0 to {count - 1}"
            raise rules.refusal("frame", frame, rule)
        return self if frame % count == self.index else replace(self, index=frame % count)

    def read(self, options: PairOptions, cache: FrameCache, *, is_watching: bool) -> "Lineup":
        """A lineup with the images of its current frame read.

        While watching, a file that becomes unreadable keeps its last good image.
        """
        row = self.rows[self.index] if self.rows else Row("", {})
        before = {old.frame: (image, old) for image, old in self.shown.items()}
        shown: dict[Image, Shown] = {}
        for sequence in self.sequences:
            frame = row.frames.get(sequence)
            image, old = before.get(frame, (None, None))
            reading = old.reading if old and options == self.options else None
            if frame and not (reading and (not is_watching or reading.stamp == frame.stamp())):
                reading = cache.read(frame, options)
            if not (frame and reading):
                image = absent_image(no_partner(row) if self.rows else "No image has appeared yet.")
            elif image is None or old is None or old.reading is None:
                image = reading.stand_in()
            elif reading.problem and not old.reading.problem and options != self.options:
                raise ImageError(reading.problem)
            elif reading is not old.reading and not (reading.problem and is_watching):
                image = reading.stand_in()
            shown[copy_of(image) if image in shown else image] = Shown(sequence, frame, reading)
        return replace(self, options=options, shown=shown) if shown or self.shown else self
