"""The paths that users give."""

import os
from pathlib import Path
from typing import Any

FilePath = str | bytes | os.PathLike[str] | os.PathLike[bytes]

TEMP_REMEDY = "Free some space there, or set TMPDIR to another folder."


def absolute(path: FilePath) -> Path:
    """Makes a path absolute and expands `~`. Raises OSError if the working folder is gone."""
    try:
        return Path(os.path.expanduser(os.fsdecode(path))).absolute()
    except FileNotFoundError:
        raise OSError("the working folder was deleted. Change to one that exists.") from None


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def anchored_path(source: Any) -> Any:
    """Makes a path absolute, for a worker in another folder. Anything else is unchanged."""
    if not is_path(source) or "://" in os.fsdecode(source):
        return source
    try:
        return str(absolute(source))
    except OSError:
        return source  # Reading the file will report the error.


def names_page(path: FilePath) -> bool:
    """Whether an export to this path is an HTML page, and not an image file."""
    return Path(os.fsdecode(path)).suffix.lower() in (".html", ".htm")
