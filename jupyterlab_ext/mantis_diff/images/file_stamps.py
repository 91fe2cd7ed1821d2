"""Telling whether a file has changed, also on a network file system."""

import os
import time
from collections.abc import Hashable
from pathlib import Path
from typing import Any, NamedTuple

from .paths import absolute, is_path

_COARSEST_CLOCK_SECONDS = 2


def stamp_of(path: Path) -> Hashable:
    """A value that changes when the file does."""
    try:
        # Opening the file makes a network file system ask its server. `stat` may use a cache.
        handle = os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0))
        try:
            status = os.fstat(handle)
        finally:
            os.close(handle)
    except OSError as error:
        return error.errno
    # If times are whole seconds, a second write can leave the time unchanged. So a recent file gets
    # a stamp that changes once more, a little later.
    is_recent = abs(time.time() - status.st_mtime) < _COARSEST_CLOCK_SECONDS
    may_hide_a_write = is_recent and status.st_mtime_ns % 10**9 == 0
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino, may_hide_a_write


class DiskFile(NamedTuple):
    """Where an image was read from, so that it can be read again."""

    path: Path
    stamp: Hashable
    channels: str | None


def disk_file(source: Any, channels: str | None) -> DiskFile | None:
    """The source's file, if any. Call this before reading, to notice a write during the read."""
    try:
        path = absolute(source) if is_path(source) else None
        # Opening a pipe would disturb its writer.
        return DiskFile(path, stamp_of(path), channels) if path and path.is_file() else None
    except (OSError, ValueError):
        return None  # Reading the file will report the error.
