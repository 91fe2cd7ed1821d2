"""The paths that users give."""

import os
from pathlib import Path
from typing import Any

FilePath = str | bytes | os.PathLike[str] | os.PathLike[bytes]

TEMP_REMEDY = "Free some space there, or set TMPDIR to another folder."


def absolute(path: FilePath) -> Path:
    """With `~` expanded. Raises OSError for a relative path if the working folder is gone."""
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
        return source  # Reading it will say why.


def names_page(path: FilePath) -> bool:
    """Whether an export to this path is a page, and not a picture."""
    return Path(os.fsdecode(path)).suffix.lower() in (".html", ".htm")
