"""The kinds of source that `Frames` accepts, and how to find the frames in each."""

import glob
import os
from collections.abc import Hashable, Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import ImageError
from ..images.file_stamps import stamp_of
from ..images.folders import counts_as_image, list_folder
from ..images.image import Image
from ..images.names import natural_order
from ..images.paths import absolute, is_path
from ..images.pillow import is_pillow_image
from ..images.printable import printable
from . import video
from .containers import ContainedFrame, Container, PagedFile
from .frame import BatchFrame, FileFrame, Frame, GivenFrame

_KINDS = "Pass a folder, a glob, a list of images, a batch, a file of several pages, or a video."


class Found(NamedTuple):
    frames: Sequence[Frame]
    skipped: Sequence[str] = ()
    """The names of files that are not images."""


def _is_glob(source: Any) -> bool:
    """Whether the path is a pattern. An existing file with a name like "a[1].png" is not."""
    text = os.fsdecode(source)
    return glob.has_magic(text) and "://" not in text and not os.path.exists(absolute(text))


def is_folder(source: Any) -> bool:
    return is_path(source) and os.path.isdir(absolute(source))


def _is_video(source: Any) -> bool:
    return Path(source).suffix.lower() in video.SUFFIXES


def _rank(source: Any) -> int:
    """The number of axes that the source has as an array. A file or an `Image` counts as 3."""
    if is_pillow_image(source):
        return 2 if len(source.getbands()) == 1 else 3
    if isinstance(source, list | tuple):
        return 1 + (_rank(source[0]) if source else 0)
    if isinstance(source, Image) or _is_file(source):
        return 3
    return len(_shape(source))


def _shape(source: Any) -> tuple[int, ...]:
    return tuple(source.size[::-1] if is_pillow_image(source) else getattr(source, "shape", ()))


def _is_file(source: Any) -> bool:
    has_file = hasattr(source, "read") or hasattr(source, "savefig")
    return has_file or is_path(source) or isinstance(source, bytes)


def is_sequence(source: Any) -> bool:
    """Whether the source is several images. Anything that `Image` can read counts as one."""
    if is_path(source):
        return is_folder(source) or _is_glob(source) or _is_video(source)
    if not isinstance(source, list | tuple):
        return _rank(source) == 4 and _shape(source)[0] > 1
    if any(map(_is_file, source[:1])) or _rank(source) == 4:
        return len(source) > 1 or _is_file(source[0])
    # Up to four planes are the channels of one image. Rows of pixels are also one image.
    if _rank(source) != 3 or isinstance(source[0], list | tuple):
        return False
    shapes = set(map(_shape, source))
    return len(shapes) > 1 or (len(source) > 4 and shapes.pop()[1] > 4)


def anchored(source: Any) -> Any:
    """Makes a path or glob absolute, so that it still works if the working folder changes."""
    if not is_path(source):
        return source
    if not _is_glob(source):
        return absolute(source)
    return os.path.join(glob.escape(os.getcwd()), os.path.expanduser(source))


def _short_names(paths: Sequence[Path]) -> list[str]:
    """Each path relative to the deepest folder that they all share."""
    levels = zip(*(path.parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    return [printable("/".join(path.parts[shared:])) for path in paths]


def _files(paths: Sequence[Path], options: Mapping[str, Any]) -> list[Frame]:
    named = zip(_short_names(paths), paths, strict=True)
    return [FileFrame(name, path, options=options) for name, path in named]


def _in_folder(folder: Path, options: Mapping[str, Any]) -> Found:
    images, skipped = list_folder(folder)
    frames = [FileFrame(printable(name), path, options=options) for name, path in images.items()]
    return Found(frames, [printable(name) for name in skipped])


def _matching(pattern: str, options: Mapping[str, Any]) -> Found:
    matches = sorted(glob.glob(pattern, recursive=True), key=natural_order)
    files = {
        Path(match): counts_as_image(Path(match)) for match in matches if os.path.isfile(match)
    }
    frames = _files([path for path, is_image in files.items() if is_image], options)
    return Found(frames, [printable(path.name) for path, is_image in files.items() if not is_image])


def _contained(container: Container, options: Mapping[str, Any]) -> list[Frame]:
    names = enumerate(container.names())
    return [ContainedFrame(name, container, index, options=options) for index, name in names]


def _items(items: Sequence[Any], options: Mapping[str, Any]) -> list[Frame]:
    if all(map(is_path, items)):
        return _files([absolute(item) for item in items], options)
    frames: list[Frame] = []
    for index, item in enumerate(items):
        if is_path(item):
            frames += _files([absolute(item)], options)
        else:
            name = item.name if isinstance(item, Image) else None
            frames.append(GivenFrame(name or str(index), item, options=options))
    return frames


def listing_stamp(source: str | Path) -> Hashable:
    """A value that changes when frames are added or removed. It is much faster than a listing."""
    if isinstance(source, str):
        return hash(tuple(glob.glob(source, recursive=True)))
    if source.is_dir():
        return hash(tuple((root, *folders, *files) for root, folders, files in os.walk(source)))
    return stamp_of(source)


def find_frames(source: Any, options: Mapping[str, Any]) -> Found:
    """Lists the frames of a source that `anchored` returned, without reading their pixels."""
    if isinstance(source, str):
        return _matching(source, options)
    if isinstance(source, Path):
        if source.is_dir():
            return _in_folder(source, options)
        kind = video.VideoFile if _is_video(source) else PagedFile
        return Found(_contained(kind(source), options) or _files([source], options))
    if isinstance(source, bytes):
        return Found(_contained(PagedFile(source), options) or _items([source], options))
    if isinstance(source, Image) or is_pillow_image(source):
        raise ImageError(f"One image is not a sequence of frames. {_KINDS}")
    if isinstance(source, list | tuple):
        return Found(_items(source, options))
    if len(_shape(source)) in (3, 4):
        indices = range(_shape(source)[0])
        return Found([BatchFrame(str(index), source, index, options=options) for index in indices])
    shape = f" of shape {tuple(source.shape)}" if hasattr(source, "shape") else ""
    raise ImageError(f"Cannot read the {type(source).__name__}{shape} as frames. {_KINDS}")
