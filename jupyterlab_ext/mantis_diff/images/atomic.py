"""Writing a file so that it is either written completely or left unchanged."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from ..errors import ImageError, MantisError
from .paths import FilePath, absolute
from .printable import printable

_REMEDIES = {
    errno.ENOSPC: "Free some space, or choose another disk.",
    errno.EDQUOT: "Free some space, or choose another disk.",
}


@contextmanager
def replacing(path: FilePath, error: type[MantisError] = ImageError) -> Iterator[Path]:
    """Yields an empty temporary file that replaces `path` if the block succeeds.

    The file has the same suffix as `path`. A symbolic link is followed, and an old file's
    permissions are kept. Any OSError, including one from the block, is raised as `error`.
    """
    given = os.fsdecode(path)

    def refusal(cause: str) -> MantisError:
        return error(printable(f'Cannot write "{given}": {cause}'))

    try:
        target = Path(os.path.realpath(absolute(given)))
    except (OSError, ValueError) as failure:
        raise refusal(str(failure)) from None
    draft = target.parent / f".mantis-{uuid4().hex[:12]}{Path(given).suffix}"
    try:
        if not target.parent.is_dir():
            raise refusal(f"the folder {target.parent} does not exist. Create it first.")
        if absolute(given).exists() and not target.is_file():
            raise refusal("it is a folder or a device. Give the name of a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise refusal("the file is read-only. Change its permissions, or choose another name.")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as failure:
        remedy = _REMEDIES.get(failure.errno or 0, "Choose a name and folder that can be written.")
        raise refusal(f"{failure.strerror or failure}. {remedy}") from failure
    finally:
        with suppress(OSError):
            draft.unlink()
