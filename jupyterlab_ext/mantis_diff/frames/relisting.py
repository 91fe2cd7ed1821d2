"""Finding the frames that were added or removed on disk."""

import time
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from ..errors import MantisError
from ..images.pair_options import PairOptions
from .cache import FrameCache
from .frame import Frame
from .sequence import Frames, found_now, frames_in, place_on_disk, with_found
from .sources import listing_stamp

# `listing_stamp` does not follow links to folders, so a full listing is also made regularly.
_SECONDS_BETWEEN_FULL_LISTINGS = 10


@dataclass
class _Listing:
    stamp: Hashable = None
    time: float = 0
    waiting: list[Frame] = field(default_factory=list)
    """New frames at the end that cannot be read yet. They wait, as a view may jump to the last."""
    problems: list[str] = field(default_factory=list)


class Relister:
    def __init__(self) -> None:
        self._listings: dict[Frames, _Listing] = {}

    @property
    def problems(self) -> list[str]:
        return [problem for listing in self._listings.values() for problem in listing.problems]

    def changed(
        self, sequences: Iterable[Frames], options: PairOptions, cache: FrameCache
    ) -> dict[Frames, Frames]:
        """Maps each sequence whose frames have changed to its updated copy."""
        before, self._listings = self._listings, {}
        changed = {}
        for old in sequences:
            if (place := place_on_disk(old)) is None:
                continue
            last, stamp = before.get(old, _Listing()), listing_stamp(place)
            is_recent = time.monotonic() - last.time < _SECONDS_BETWEEN_FULL_LISTINGS
            is_quiet = all(cache.peek(frame, options) for frame in last.waiting)
            if stamp == last.stamp and is_recent and is_quiet:
                self._listings[old] = last
                continue
            listing = _Listing(stamp, time.monotonic())
            new = _relisted(old, last.waiting, listing, options, cache)
            self._listings[new] = listing
            if new is not old:
                changed[old] = new
        return changed


def _relisted(
    sequence: Frames,
    waiting: list[Frame],
    listing: _Listing,
    options: PairOptions,
    cache: FrameCache,
) -> Frames:
    try:
        found = found_now(sequence)
    except MantisError as error:
        listing.problems.append(str(error))
        return sequence
    # Reuse the objects of known frames, so that caches still find them.
    old = frames_in(sequence)
    known = {(frame.identity, frame.name): frame for frame in (*old, *waiting)}
    frames = [known.get((frame.identity, frame.name), frame) for frame in found.frames]
    listed = {frame.identity for frame in old}
    while frames and frames[-1].identity not in listed:
        if not (problem := cache.read(frames[-1], options).problem):
            break
        listing.problems.append(f"{problem} It will be shown once it can be read.")
        listing.waiting.append(frames.pop())
    if frames == list(old):
        return sequence
    return with_found(sequence, found._replace(frames=frames))
