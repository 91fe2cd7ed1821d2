"""Reads the frames beside the one on show, before they are wanted."""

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
    """It holds the comparison weakly. `on_read` gets the neighbours once they are read."""

    def __init__(
        self, comparison: Comparison, on_read: Callable[[Comparison, list[ImagePair]], None]
    ) -> None:
        self._comparison = weakref.ref(comparison)
        self._on_read = on_read
        self._lock = threading.Lock()
        self._is_wanted = self._is_running = False

    def read(self) -> None:
        """Returns at once. Of several calls during one reading, only the last has an effect."""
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
            # It was closed, or else the step itself will tell what is wrong.
            with suppress(MantisError), warnings_held():
                if (comparison := self._comparison()) is not None:
                    self._read_around(comparison)

    def _read_around(self, comparison: Comparison) -> None:
        copy = comparison.detached()
        here, count = copy.frame, len(copy.frames)
        size = sum(shown.reading.size for shown in copy.lineup.shown.values() if shown.reading)
        # More would push each other out of the cache.
        steps = _STEPS[: max(0, MOST_BYTES // max(1, size) - 1)] if count > 1 else ()
        pairs: list[ImagePair] = []
        for index in dict.fromkeys((here + step) % count for step in steps):
            if pairs and self._is_wanted:
                break
            copy.frame = index
            pairs.append(copy.present_pair())
        self._on_read(comparison, pairs)
