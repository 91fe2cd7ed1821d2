"""Finding the images in a folder, and pairing those of two folders by name. Nothing is decoded."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..errors import MantisError
from .formats.files import is_image_file
from .formats.signatures import SUFFIXES
from .names import match_names, natural_order
from .printable import printable


class Listing(NamedTuple):
    """Files by their names relative to the folder, in natural order."""

    images: dict[str, Path]
    skipped: dict[str, Path]
    """The files that are not in a supported image format."""


class FilePair(NamedTuple):
    name: str
    a: Path | None
    b: Path | None
    """`a` or `b` is None if that folder has no matching file."""
    note: str = ""
    """Says that two different names were paired, or why similar names were not."""


def _files_in(
    folder: Path, prefix: str = "", ancestors: frozenset[Path] = frozenset()
) -> Iterator[tuple[str, Path]]:
    """Follows links, except in a loop. Skips hidden names, such as checkpoints and forks."""
    real = folder.resolve()
    if real in ancestors:
        return
    try:
        with os.scandir(folder) as found:
            entries = [entry for entry in found if not entry.name.startswith(".")]
    except OSError as error:
        raise MantisError(
            printable(f'Cannot list "{folder}": {error.strerror}. Check its permissions.')
        ) from None
    for entry in entries:
        name, path = prefix + entry.name, folder / entry.name
        if os.path.isdir(path) if entry.is_symlink() else entry.is_dir():
            yield from _files_in(path, name + "/", ancestors | {real})
        else:
            yield name, path


def counts_as_image(path: Path) -> bool:
    """Checks the suffix first, so that a damaged image is not skipped, then the first bytes."""
    return path.suffix.lower() in SUFFIXES or is_image_file(path)


def list_folder(folder: Path) -> Listing:
    """Lists the files in a folder and its subfolders, except hidden ones."""
    listing = Listing({}, {})
    for name, path in sorted(_files_in(folder), key=lambda file: natural_order(file[0])):
        (listing.images if counts_as_image(path) else listing.skipped)[name] = path
    return listing


def _ambiguity(rivals: list[str] | None) -> str:
    if not rivals:
        return ""
    names = " or ".join(f'"{name}"' for name in rivals[:4])
    return printable(f"It was not paired with {names}, since the names match in more than one way.")


def pair_files(a: Mapping[str, Path], b: Mapping[str, Path]) -> list[FilePair]:
    """Pairs the files, in natural order. Each appears once, and a pair takes A's name."""
    partners, (rivals_of_a, rivals_of_b) = match_names(a, b)
    pairs = []
    for name, path in a.items():
        if (partner := partners.get(name)) is None:
            pairs.append(FilePair(name, path, None, _ambiguity(rivals_of_a.get(name))))
        else:
            note = "" if partner == name else printable(f'It was paired with "{partner}" in B.')
            pairs.append(FilePair(name, path, b[partner], note))
    if alone := b.keys() - partners.values():
        pairs += [
            FilePair(name, None, b[name], _ambiguity(rivals_of_b.get(name))) for name in alone
        ]
    return sorted(pairs, key=lambda pair: natural_order(pair.name))


class FolderPairs(NamedTuple):
    pairs: list[FilePair]
    skipped: list[Path]
    """The files of either folder that are not images."""


def pair_folders(a: Path, b: Path) -> FolderPairs:
    in_a, in_b = list_folder(a), list_folder(b)
    if not in_a.images and not in_b.images:
        raise MantisError(
            printable(f'Neither "{a}" nor "{b}" holds an image in a format that can be read, ')
            + f"such as {', '.join(sorted(SUFFIXES))}."
        )
    # If a name is an image in one folder but not in the other, treat the other as a damaged image.
    for one, other in ((in_a, in_b), (in_b, in_a)):
        for name in one.skipped.keys() & other.images.keys():
            one.images[name] = one.skipped.pop(name)
    skipped = [*in_a.skipped.values(), *in_b.skipped.values()]
    return FolderPairs(pair_files(in_a.images, in_b.images), skipped)
