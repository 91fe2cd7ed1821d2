"""Project files: a zip of a manifest and raw pixels. docs/project-files.md is the format."""

import json
import os
import zipfile
import zlib
from pathlib import Path

import numpy as np

from ..errors import MantisError
from ..images.atomic import replacing
from ..images.formats.files import open_encoded
from ..images.paths import FilePath, absolute
from ..images.printable import printable
from ..images.raster import Pixels
from .manifest import Entry, Project, damaged, entries_of, manifest_of, project_of

_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 16 * 2**20
_MAX_PIXEL_BYTES = 8 * 2**30
_DEFLATE_BEST_RATIO = 1032
_CHUNK = 2**20
# What zipfile and json raise for bytes that make no sense.
_SIGNS_OF_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


def _check_limit(part: str, size: int, limit: int) -> None:
    if size > limit:
        raise MantisError(
            f"it is too large: its {part} would take {size >> 20} MiB, and the limit is "
            f"{limit >> 20} MiB. Save fewer or smaller images."
        )


def write_project(path: FilePath, project: Project) -> None:
    """The file is either written whole or left as it was."""
    manifest, arrays = manifest_of(project)
    text = json.dumps(manifest, indent=1, allow_nan=False)
    try:
        _check_limit("manifest", len(text), _MAX_MANIFEST_BYTES)
        _check_limit("pixels", sum(array.nbytes for array in arrays.values()), _MAX_PIXEL_BYTES)
    except MantisError as error:
        raise MantisError(f'Cannot write "{os.fsdecode(path)}": {error}') from None
    with (
        replacing(path, MantisError) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        with archive.open(_MANIFEST, "w") as member:
            member.write(text.encode())
        for name, array in arrays.items():
            data = array.astype(array.dtype.newbyteorder("<"), copy=False).reshape(-1).view("u1")
            with archive.open(name, "w", force_zip64=len(data) > 2**30) as member:
                for start in range(0, len(data), _CHUNK):
                    member.write(data[start : start + _CHUNK].data)


def _member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    try:
        member = archive.getinfo(name)
    except KeyError:
        raise damaged(f"it holds no {name[:80]!r}") from None
    # The other methods cannot be unpacked a bounded piece at a time.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged(f"{name!r} is neither stored nor deflated")
    return member


def _check_entries(archive: zipfile.ZipFile, entries: dict[str, Entry], file_size: int) -> None:
    total = sum(entry.size for entry in entries.values())
    _check_limit("pixels", total, _MAX_PIXEL_BYTES)
    for name, entry in entries.items():
        if (size := _member(archive, name).file_size) != entry.size:
            raise damaged(f"{name!r} has {size} bytes where the manifest calls for {entry.size}")
    if total > file_size * _DEFLATE_BEST_RATIO:
        raise damaged(f"{file_size} bytes cannot hold the {total} that it claims")


def _read_pixels(archive: zipfile.ZipFile, name: str, entry: Entry) -> Pixels:
    stored = np.empty(entry.shape, entry.dtype.newbyteorder("<"))
    rest = stored.reshape(-1).view("u1").data
    with archive.open(name) as member:
        while rest:
            if not (chunk := member.read(_CHUNK)):
                raise damaged(f"{name!r} ends early")
            rest[: len(chunk)] = chunk
            rest = rest[len(chunk) :]
    pixels = stored.astype(entry.dtype, copy=False)
    pixels.flags.writeable = False
    return pixels


def _read(path: Path) -> Project:
    try:
        with open_encoded(path) as file, zipfile.ZipFile(file) as archive:
            size = _member(archive, _MANIFEST).file_size
            _check_limit("manifest", size, _MAX_MANIFEST_BYTES)
            with archive.open(_MANIFEST) as member:
                manifest = json.loads(member.read(size))
            entries = entries_of(manifest)
            _check_entries(archive, entries, path.stat().st_size)
            arrays = {name: _read_pixels(archive, name, entry) for name, entry in entries.items()}
    except MemoryError:
        raise MantisError("there is not enough memory for its images. Free some.") from None
    except _SIGNS_OF_DAMAGE as error:
        raise damaged(error) from None
    return project_of(manifest, arrays)


def read_project(path: FilePath) -> Project:
    """Allocates nothing for pixels until their sizes have been checked."""
    given = os.fsdecode(path)
    try:
        return _read(absolute(given))
    except (MantisError, OSError) as error:
        raise MantisError(f'Cannot open "{printable(given)}": {error}') from None
