"""Watches a comparison's files. It polls, because a network file system sends no events."""

import threading
import weakref
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from ..errors import MantisError
from ..frames.relisting import Relister
from ..images.file_stamps import stamp_of
from ..images.image import Image, disk_file_of
from ..images.pair_options import read_again
from ..notes import warnings_held
from .frame_notes import LAST_IMAGE_KEPT
from .lineup import Lineup
from .reading import sources_in

if TYPE_CHECKING:
    from .compared_images import ComparedImages

_SECONDS_BETWEEN_LOOKS = 0.2


class Watcher:
    """Polls the files on a thread, which ends when the comparison is freed.

    It holds only a weak reference to the comparison.
    """

    def __init__(self, comparison: "ComparedImages") -> None:
        self._comparison = weakref.ref(comparison)
        self._stopped = threading.Event()
        self._failures: dict[Image, tuple[Hashable, str]] = {}
        self._followed: str | None = None
        self._relister = Relister()
        threading.Thread(target=self._run, name="mantis-diff-watcher", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _run(self) -> None:
        while not self._stopped.wait(_SECONDS_BETWEEN_LOOKS) and self._look_if_alive():
            pass

    def _look_if_alive(self) -> bool:
        if (comparison := self._comparison()) is None:
            return False
        try:
            with warnings_held():
                problems = self._look(comparison)
        except Exception as error:  # Even an error in an observer must not stop the watching.
            problems = [f"A change on disk could not be loaded. {error}"]
        if not self._stopped.is_set():
            comparison.note_watched(tuple(problems))
        return True

    def _look(self, comparison: "ComparedImages") -> list[str]:
        values = comparison.reading_values()
        lineup: Lineup = values["_lineup"]
        alone = {image for image in sources_in(values).values() if image not in lineup.shown}
        renewed: dict[Any, Any] = self._changed_images(alone)
        renewed |= self._relister.changed(lineup.sequences, lineup.options, comparison.frame_cache)
        stamps = ((shown.frame, shown.reading) for shown in lineup.shown.values())
        is_stale = any(frame and read and read.stamp != frame.stamp() for frame, read in stamps)
        if renewed or is_stale:
            comparison.renew(renewed, self._frame_to_follow(lineup, renewed))
        return [problem for _, problem in self._failures.values()] + self._relister.problems

    def _changed_images(self, images: set[Image]) -> dict[Image, Image]:
        failures, self._failures = self._failures, {}
        changed = {}
        for image in images:
            if not (file := disk_file_of(image)) or (stamp := stamp_of(file.path)) == file.stamp:
                continue
            if image in failures and failures[image][0] == stamp:
                self._failures[image] = failures[image]
                continue
            try:
                changed[image] = read_again(image, file)
            except MantisError as error:
                self._failures[image] = stamp, f"{error} {LAST_IMAGE_KEPT}"
        return changed

    def _frame_to_follow(self, lineup: Lineup, renewed: dict[Any, Any]) -> str | None:
        """The frame to go to, if any.

        A user who is at the last frame moves on to the newest frame that has all its images.
        """
        name = lineup.names[lineup.index] if lineup.names else None
        after = lineup.of(tuple(renewed.get(old, old) for old in lineup.sequences))
        if lineup.index < len(lineup.names) - 1 and name != self._followed:
            return None
        whole = [row.name for row in after.rows if len(row.frames) == len(after.sequences)]
        later = whole[-1] if whole and after.names.index(whole[-1]) >= after.index else None
        self._followed = later or name
        return later
