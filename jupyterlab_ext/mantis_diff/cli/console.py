"""Prints to terminals, logs and pipes. Writing to any of them may fail."""

import os
import re
import sys
import time
from contextlib import suppress
from typing import TextIO

from ..errors import MantisError

_SECONDS_BETWEEN_UPDATES = {"terminal": 0.1, "log": 10.0}


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Otherwise Python would flush the stream again at exit, and print an error.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _harmless(text: str) -> str:
    """Escapes control characters, which would let a file's name change what a terminal shows."""
    return re.sub("[\0-\x09\x0b-\x1f\x7f-\x9f]", lambda found: ascii(found[0])[1:-1], text)


def say(text: str) -> None:
    """Prints to standard output. It is not an error if the reader has quit, as `head` does."""
    try:
        _write(sys.stdout, _harmless(text) + "\n")
    except BrokenPipeError:
        pass
    except OSError as error:
        raise MantisError(f"Cannot print the results: {error.strerror}.") from None


def _aside(text: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, text)


def complain(text: str) -> None:
    _aside(f"mantis-diff: {_harmless(text)}\n")


class Progress:
    """Shows progress on standard error.

    In a terminal it rewrites one line. In a log it adds a line from time to time.
    """

    def __init__(self, total: int) -> None:
        self._total = total
        self._kind = "terminal" if sys.stderr and sys.stderr.isatty() else "log"
        self._due = 0.0
        self._drawn = 0

    def show(self, done: int, tally: str) -> None:
        if time.monotonic() < self._due and done < self._total:
            return
        self._due = time.monotonic() + _SECONDS_BETWEEN_UPDATES[self._kind]
        line = f"{done}/{self._total}" + (f": {tally}" if tally else "")
        if self._kind == "terminal":
            _aside("\r" + line.ljust(self._drawn))
            self._drawn = len(line)
        else:
            _aside(line + "\n")

    def clear(self) -> None:
        if self._drawn:
            _aside("\r" + " " * self._drawn + "\r")
            self._drawn, self._due = 0, 0.0
