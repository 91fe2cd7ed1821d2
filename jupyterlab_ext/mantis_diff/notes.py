"""Notes that are also warnings.

A warning starts as a `WarningNote` among a result's notes, so it goes wherever the result does:
into another process, a report or the view. Only the function that the user called turns it into a
Python warning, with `warn_about`.
"""

import inspect
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import MantisWarning

_IS_HELD = ContextVar("is_held", default=False)
# These packages run between the user's line and ours when a trait is set or a `with` block ends.
_NOT_THE_CALLER = (__package__, "traitlets", "ipywidgets", "contextlib")


class WarningNote(str):
    """A note that says why a result is probably not what the user means, and what to do."""

    __slots__ = ()


def labelled(label: str, notes: Iterable[str]) -> list[str]:
    """The notes as "label: note". Warnings stay warnings."""
    return [type(note)(f"{label}: {note}") for note in notes]


def warnings_in(notes: Iterable[str]) -> list[str]:
    """The notes that are warnings, each once."""
    return list(dict.fromkeys(note for note in notes if isinstance(note, WarningNote)))


def _callers_level() -> int:
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_THE_CALLER:
        frame, level = frame.f_back, level + 1
    return level


def warn_about(notes: Iterable[str]) -> None:
    """Issues a `MantisWarning`, at the user's own line, for each note that is a warning."""
    if not _IS_HELD.get():
        for note in warnings_in(notes):
            warnings.warn(str(note), MantisWarning, stacklevel=_callers_level())


@contextmanager
def warnings_held() -> Iterator[None]:
    """Silences `warn_about` in this thread, for a caller that reports the notes itself."""
    token = _IS_HELD.set(True)
    try:
        yield
    finally:
        _IS_HELD.reset(token)
