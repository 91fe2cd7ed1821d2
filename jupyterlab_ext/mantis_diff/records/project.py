"""Project files: a zip of a manifest and raw pixels. docs/project-files.md describes them."""

import json
import os
import shutil
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..errors import MantisError
from ..images.atomic import replacing
from ..images.formats.files import open_encoded
from ..images.paths import TEMP_REMEDY, FilePath, absolute
from ..images.printable import printable
from ..images.raster import Pixels
from .manifest import Project, entries_of, manifest_of, project_of
from .manifest_fields import damaged
from .manifest_frames import describe_frames, frames_in_manifest
from .manifest_images import Entry, Members

_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 16 * 2**20
_MAX_PIXEL_BYTES = 8 * 2**30
_DEFLATE_BEST_RATIO = 1032
_CHUNK = 2**20
# The errors that zipfile and json raise for damaged data.
_SIGNS_OF_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


def _check_limit(part: str, size: int, limit: int) -> None:
    if size > limit:
        raise MantisError(
            f"it is too large: its {part} would take {size >> 20} MiB, and the limit is "
            f"{limit >> 20} MiB. Save fewer frames, or fewer or smaller images."
        )


def _write_pixels(archive: zipfile.ZipFile, members: Members) -> None:
    _check_limit("pixels", sum(entry.size for entry in members.entries.values()), _MAX_PIXEL_BYTES)
    for name, array in members.unwritten.items():
        data = array.astype(array.dtype.newbyteorder("<"), copy=False).reshape(-1).view("u1")
        with archive.open(name, "w", force_zip64=len(data) > 2**30) as member:
            for start in range(0, len(data), _CHUNK):
                member.write(data[start : start + _CHUNK].data)
    members.unwritten.clear()


def _write(archive: zipfile.ZipFile, project: Project) -> None:
    members = Members()
    manifest = manifest_of(project, members)
    write_pixels = partial(_write_pixels, archive, members)
    write_pixels()
    manifest["frames"] = project.frames and describe_frames(project.frames, members, write_pixels)
    manifest["pixels"] = members.describe()
    text = json.dumps(manifest, indent=None if project.frames else 1, allow_nan=False)
    _check_limit("manifest", len(text), _MAX_MANIFEST_BYTES)
    archive.writestr(_MANIFEST, text)


def write_project(path: FilePath, project: Project) -> None:
    """Writes the project. If that fails, an existing file is left unchanged."""
    with (
        replacing(path, MantisError) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        try:
            _write(archive, project)
        except MantisError as error:
            raise MantisError(printable(f'Cannot write "{os.fsdecode(path)}": {error}')) from None


def _member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    try:
        member = archive.getinfo(name)
    except KeyError:
        raise damaged(f"it holds no {name[:80]!r}") from None
    # The other compression methods cannot be unpacked in pieces of a limited size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged(f"{name!r} is neither stored nor deflated")
    return member


def _check_entries(archive: zipfile.ZipFile, entries: dict[str, Entry], file_size: int) -> None:
    total = sum(entry.size for entry in entries.values())
    _check_limit("pixels", total, _MAX_PIXEL_BYTES)
    for name, entry in entries.items():
        if (size := _member(archive, name).file_size) != entry.size:
            raise damaged(f"{name!r} has {size} bytes where the manifest expects {entry.size}")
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


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise MantisError("there is not enough memory for its images. Free some.") from None
    except _SIGNS_OF_DAMAGE as error:
        raise damaged(error) from None


class _Arrays(Mapping[str, Pixels]):
    """An archive's pixels. Each array is read on demand, and is kept only while it is in use."""

    def __init__(self, archive: zipfile.ZipFile, entries: dict[str, Entry]) -> None:
        self._archive, self._entries = archive, entries
        self._in_use: weakref.WeakValueDictionary[str, Pixels] = weakref.WeakValueDictionary()

    def __getitem__(self, name: str) -> Pixels:
        if (pixels := self._in_use.get(name)) is None:
            entry = self._entries[name]
            with _explained():
                pixels = self._in_use[name] = _read_pixels(self._archive, name, entry)
        return pixels

    def __contains__(self, name: object) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


def _from_private_copy(file: BinaryIO, entries: dict[str, Entry]) -> _Arrays:
    """Copies the file, since frames are read later, when it may have been moved or replaced."""
    try:
        copy = tempfile.TemporaryFile()  # noqa: SIM115
        file.seek(0)
        shutil.copyfileobj(file, copy)
    except OSError as error:
        raise MantisError(f"its frames need a temporary file ({error}). {TEMP_REMEDY}") from None
    arrays = _Arrays(zipfile.ZipFile(copy), entries)
    weakref.finalize(arrays, copy.close)
    return arrays


def _read(path: Path) -> Project:
    with _explained(), open_encoded(path) as file, zipfile.ZipFile(file) as archive:
        size = _member(archive, _MANIFEST).file_size
        _check_limit("manifest", size, _MAX_MANIFEST_BYTES)
        with archive.open(_MANIFEST) as member:
            manifest = json.loads(member.read(size))
        entries = entries_of(manifest)
        _check_entries(archive, entries, path.stat().st_size)
        project = project_of(manifest, _Arrays(archive, entries))
        if manifest.get("frames") is None or manifest["version"] == 1:
            return project
        frames = frames_in_manifest(manifest, _from_private_copy(file, entries))
        return replace(project, frames=frames)


def read_project(path: FilePath) -> Project:
    """Reads a project. No memory is allocated for pixels until their sizes have been checked."""
    given = os.fsdecode(path)
    try:
        return _read(absolute(given))
    except (MantisError, OSError) as error:
        raise MantisError(printable(f'Cannot open "{given}": {error}')) from None
