"""Pairing the images in two folders by their relative names."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import MantisError
from ..images.formats.signatures import SUFFIXES


class FilePair(NamedTuple):
    name: str
    a: Path | None
    b: Path | None
    """A side is None where its folder lacks the name."""


def _images_in(folder: Path, ancestors: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """Follows links, but not in circles. Hidden names are checkpoints and resource forks."""
    real = folder.resolve()
    if real in ancestors:
        return
    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise MantisError(
            f'Cannot list "{folder}": {error.strerror}. Check its permissions.'
        ) from None
    for path in paths:
        if os.path.isdir(path):
            yield from _images_in(path, ancestors | {real})
        elif path.suffix.lower() in SUFFIXES:
            yield path


def _natural(name: str) -> tuple[list[str | int], str]:
    """Puts frame 2 before frame 10."""
    parts = re.split("([0-9]+)", name)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def pair_folders(a: Path, b: Path) -> list[FilePair]:
    in_a, in_b = (
        {path.relative_to(folder).as_posix(): path for path in _images_in(folder)}
        for folder in (a, b)
    )
    if not in_a and not in_b:
        raise MantisError(
            f'Neither "{a}" nor "{b}" holds an image. Their names must end in one of '
            f"{', '.join(sorted(SUFFIXES))}."
        )
    names = sorted(in_a.keys() | in_b.keys(), key=_natural)
    return [FilePair(name, in_a.get(name), in_b.get(name)) for name in names]
