"""The paths that users give."""

import os
from pathlib import Path

FilePath = str | bytes | os.PathLike[str] | os.PathLike[bytes]

TEMP_REMEDY = "Free some space there, or set TMPDIR to another folder."


def absolute(path: FilePath) -> Path:
    """With `~` expanded. Raises OSError for a relative path if the working folder is gone."""
    try:
        return Path(os.path.expanduser(os.fsdecode(path))).absolute()
    except FileNotFoundError:
        raise OSError("the working folder was deleted. Change to one that exists.") from None
