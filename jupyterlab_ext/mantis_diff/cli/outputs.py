"""The files that a run writes. They are checked before the work starts, and written atomically."""

import os
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import MantisError
from ..images.atomic import replacing
from ..images.formats.writing import format_for
from ..images.paths import absolute, names_page


class _OnlyTrying(Exception):
    pass


def _resolved(path: Path) -> Path:
    try:
        return Path(os.path.realpath(absolute(path)))
    except OSError as error:
        raise MantisError(f'Cannot find "{path}": {error}') from None


def _identity(path: Path) -> object:
    """A value that is equal for two names of one file, even with links or a different case."""
    try:
        status = _resolved(path).stat()
    except OSError:
        return _resolved(path)
    return status.st_dev, status.st_ino


def _check_diff_folder(folder: Path, inputs: Iterable[Path]) -> None:
    if any(_resolved(folder).is_relative_to(_resolved(given)) for given in inputs):
        raise MantisError(f'Cannot write diffs in "{folder}": it is an input. Choose a new folder.')
    if folder.is_file() or (folder.suffix.lower() == ".png" and not folder.is_dir()):
        raise MantisError(f'Two folders have many diffs: give -o a folder, not "{folder}".')


def page_path(arguments: Namespace) -> Path | None:
    """The path of -o, if it names an HTML page. An existing folder for diffs may have any name."""
    path: Path | None = arguments.output
    return (
        path if path and names_page(path) and not (path.is_dir() and arguments.a.is_dir()) else None
    )


def check_outputs(arguments: Namespace, images: Iterable[Path | None], is_single: bool) -> None:
    """Rejects any output that would overwrite an input, or that would fail after a long run."""
    files = [arguments.csv, arguments.report]
    if page_path(arguments):
        files.append(arguments.output)
    elif arguments.output and is_single:
        format_for(arguments.output)
        files.append(arguments.output)
    elif arguments.output:
        _check_diff_folder(arguments.output, (arguments.a, arguments.b))
    if not any(files):
        return
    inputs = filter(None, (*images, arguments.mask, arguments.shader))
    roles = dict.fromkeys(map(_identity, inputs), "one of the inputs")
    for path in filter(None, files):
        if role := roles.get(_identity(path)):
            raise MantisError(f'Cannot write "{path}": it is {role}. Choose another name.')
        roles[_identity(path)] = "another output too"
        with suppress(_OnlyTrying), replacing(path, MantisError):
            raise _OnlyTrying


def write_text(path: Path, text: str) -> None:
    with replacing(path, MantisError) as draft:
        draft.write_bytes(text.encode())
