"""The error of every frame, measured in the background while a view asks for it."""

import math
import threading
import time
import weakref
from collections.abc import Hashable
from contextlib import suppress

from ..errors import MantisError
from ..images.image import Image
from ..json_object import JsonObject
from .frame_tasks import FrameTask, frame_task, measure_frame, tested_in, version_of
from .model import Comparison

METRIC = "rmse"
_SECONDS_UNASKED = 10
_SECONDS_BETWEEN_SWEEPS = 0.5

FrameError = float | str | None
"""A number, or "inf" if only one image has a NaN or an infinity.

It is None if the frame cannot be compared.
"""


def _error_in(row: JsonObject) -> FrameError:
    if row["error"]:
        return None
    is_finite = math.isfinite(row[METRIC] + row["max_abs"] + row["alpha_max_abs"])
    return float(row[METRIC]) if is_finite else "inf"


def errors_of(task: FrameTask) -> dict[str, FrameError]:
    """The error of each tested image. B is stretched to A's size, as in the view's strip."""
    return {name: _error_in(row) for name, row in measure_frame(task, {"resize": True}).items()}


class FrameErrors:
    """Measures the frames on a thread, which ends when all are done or no view is asking.

    It holds only a weak reference to the comparison.
    """

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = weakref.ref(comparison)
        self._lock = threading.Lock()
        self._known: dict[Hashable, FrameError] = {}
        self._subject: Hashable = None
        self._edition = 0
        self._log: list[tuple[int, list[FrameError]]] = []
        self._is_done = False
        self._asked = 0.0
        self._is_running = False

    def news(self, edition: int, count: int) -> JsonObject:
        """The `FrameErrorNews` of src/widget/frames, for a view that has `count` entries."""
        now = self._detached()
        with self._lock:
            self._asked = time.monotonic()
            if now and (subject := _subject_of(now)) != self._subject:
                self._subject, self._log, self._is_done = subject, [], False
                self._edition += 1
            is_live = bool(now and (now.watch or not self._is_done))
            if is_live and not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, name="mantis-diff-errors", daemon=True).start()
            return {
                "edition": self._edition,
                "names": list(tested_in(now)) if now else [],
                "entries": self._log[count if edition == self._edition else 0 :],
                "isDone": self._is_done,
                "mayChange": is_live,
            }

    def _detached(self) -> Comparison | None:
        with suppress(MantisError):  # The comparison was closed.
            if (comparison := self._comparison()) is not None:
                return comparison.detached()
        return None

    def _run(self) -> None:
        try:
            while self._is_wanted() and self._sweep():
                time.sleep(_SECONDS_BETWEEN_SWEEPS)
        finally:
            self._is_running = False

    def _is_wanted(self) -> bool:
        is_open = (comparison := self._comparison()) is not None and bool(comparison.frames)
        return is_open and time.monotonic() - self._asked < _SECONDS_UNASKED

    def _sweep(self) -> bool:
        """Measures every frame, and returns whether another pass is needed."""
        now = self._detached()
        with self._lock:
            if now is None or _subject_of(now) != self._subject:
                return False
            log, logged = self._log, dict(self._log)
        used: set[Hashable] = set()
        for index in range(len(now.frames)):
            if log is not self._log or not self._is_wanted():
                return True
            errors = self._errors_of(frame_task(now, index), used)
            if logged.get(index) != errors:
                log.append((index, errors))
        with self._lock:
            self._known = {key: self._known[key] for key in used}
            self._is_done = log is self._log
        return bool(now.watch)

    def _errors_of(self, task: FrameTask, used: set[Hashable]) -> list[FrameError]:
        a = version_of(task.a), task.pair_options
        keys = {name: (a, version_of(operand)) for name, operand in task.tested.items()}
        used.update(keys.values())
        if new := {name: x for name, x in task.tested.items() if keys[name] not in self._known}:
            for name, error in errors_of(task._replace(tested=new)).items():
                self._known[keys[name]] = error
        return [self._known[key] for key in keys.values()]


def _subject_of(comparison: Comparison) -> Hashable:
    """A value that changes whenever the errors of all frames may have changed."""
    lineup = comparison.lineup

    def source(image: Image | None) -> Hashable:
        sequence = lineup.sequence_of(image)
        return version_of(image) if sequence is None else sequence

    tested = tuple((name, source(image)) for name, image in tested_in(comparison).items())
    return source(comparison.image_a), tested, lineup.options
