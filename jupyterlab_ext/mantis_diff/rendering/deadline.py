"""Waits for the renderer in short steps, since on Windows Ctrl+C cannot wake a blocked call."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..errors import RenderError

_STEP_SECONDS = 0.05
# Direct3D's older compiler takes a minute for some shaders that then run in milliseconds.
_TIMEOUTS_TO_COMPILE = 5

T = TypeVar("T")


class TimedOut(RenderError):
    """The renderer's process was killed at the deadline."""


class Deadline:
    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._end = time.monotonic() + timeout
        self._is_compiling = False

    def _in_time(self, is_done_within: Callable[[float], bool]) -> bool:
        while (left := self._end - time.monotonic()) > 0:
            if is_done_within(min(left, _STEP_SECONDS)):
                return True
        return False

    @contextmanager
    def compiling(self) -> Iterator[None]:
        """Pauses the time-out, and uses a longer one while the shader compiles."""
        left = self._end - time.monotonic()
        self._end = time.monotonic() + _TIMEOUTS_TO_COMPILE * self._timeout
        self._is_compiling = True
        yield
        self._is_compiling = False
        self._end = time.monotonic() + left

    def acquire(self, lock: threading.Lock) -> None:
        if not self._in_time(lambda seconds: lock.acquire(timeout=seconds)):
            raise RenderError(
                f"The render timed out after {self._timeout:g} s, while it waited for another "
                "thread's render. Pass a longer timeout."
            )

    def wait_for(self, work: Callable[[], T], kill: Callable[[], None]) -> T:
        """Runs `work`, which blocks on pipes, on another thread. `kill` must make it return."""
        results: list[T] = []
        errors: list[BaseException] = []
        done = threading.Event()

        def run() -> None:
            try:
                results.append(work())
            except BaseException as error:
                errors.append(error)
            done.set()

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        try:
            if not self._in_time(done.wait):
                raise self._timed_out()
        except BaseException:
            kill()
            raise
        finally:
            thread.join()
        if errors:
            raise errors.pop()
        return results.pop()

    def _timed_out(self) -> TimedOut:
        if self._is_compiling:
            return TimedOut(
                f"The render timed out after {_TIMEOUTS_TO_COMPILE * self._timeout:g} s, while the "
                "driver was still compiling the shader. Simplify it, or pass a longer timeout."
            )
        return TimedOut(
            f"The render timed out after {self._timeout:g} s and was stopped. "
            "Look for a loop that never ends in the shader, or pass a longer timeout."
        )
