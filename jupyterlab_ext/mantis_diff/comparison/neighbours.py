"""Reads the frames next to the current one, before they are needed."""

import threading
import weakref
from collections.abc import Callable
from contextlib import suppress

from ..errors import MantisError
from ..frames.cache import MOST_BYTES
from ..notes import warnings_held
from ..rendering.picture import ImagePair
from .model import Comparison

_STEPS = (1, -1, 2)


class Neighbours:
    """Reads neighbouring frames on a thread, and passes them to `on_read`.

    It holds only a weak reference to the comparison.
    """

    def __init__(
        self, comparison: Comparison, on_read: Callable[[Comparison, list[ImagePair]], None]
    ) -> None:
        self._comparison = weakref.ref(comparison)
        self._on_read = on_read
        self._lock = threading.Lock()
        self._is_wanted = self._is_running = False

    def read(self) -> None:
        """Starts reading, and returns at once.

        Calls that arrive during a read are merged into one.
        """
        with self._lock:
            self._is_wanted = True
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, name="mantis-diff-ahead", daemon=True).start()

    def _take_request(self) -> bool:
        with self._lock:
            self._is_running, self._is_wanted = self._is_wanted, False
            return self._is_running

    def _run(self) -> None:
        while self._take_request():
            # Either the comparison was closed, or going to that frame will report the error.
            with suppress(MantisError), warnings_held():
                if (comparison := self._comparison()) is not None:
                    self._read_around(comparison)

    def _read_around(self, comparison: Comparison) -> None:
        copy = comparison.detached()
        here, count = copy.frame, len(copy.frames)
        size = sum(shown.reading.size for shown in copy.lineup.shown.values() if shown.reading)
        # Read only as many frames as fit in the cache together.
        steps = _STEPS[: max(0, MOST_BYTES // max(1, size) - 1)] if count > 1 else ()
        pairs: list[ImagePair] = []
        for index in dict.fromkeys((here + step) % count for step in steps):
            if pairs and self._is_wanted:
                break
            copy.frame = index
            copy.value_range()  # It is cached for each image, so the step need not measure it.
            pairs.append(copy.present_pair())
        self._on_read(comparison, pairs)
