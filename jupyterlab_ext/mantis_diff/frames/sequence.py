"""The public `Frames`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, overload

from ..errors import ImageError
from ..images.color.space import ColorSpace
from ..images.image import Image
from ..images.paths import is_path
from ..images.printable import printable
from ..images.ranges import RangeOption
from .frame import Frame
from .sources import Found, anchored, find_frames, is_folder


class Frames(Sequence[Image]):
    """A sequence of images, each of which is read only when it is asked for.

    Args:
        source: a folder, a glob, a list of images, a batch array or tensor, a file of several
            pages, an animation, or a video. Files are put in natural order, with 2 before 10.
        layer, color_space, data_range, channels: see `Image`. They apply to every frame.

    Raises:
        ImageError: the source holds no images. A frame that cannot be read raises this error
            later, when you ask for it.
    """

    _found: Found
    _source: str | Path | None = None
    _options: Mapping[str, Any]
    _is_folder = False

    def __init__(
        self,
        source: Any,
        *,
        layer: str | None = None,
        color_space: str | ColorSpace | None = None,
        data_range: RangeOption = None,
        channels: str | None = None,
    ) -> None:
        given = {
            "layer": layer,
            "color_space": color_space,
            "data_range": data_range,
            "channels": channels,
        }
        options = {name: value for name, value in given.items() if value is not None}
        self._list(source, options)
        require_frames(self)

    def _list(self, source: Any, options: Mapping[str, Any]) -> None:
        if isinstance(source, Frames):
            self.__dict__.update(source.__dict__)
            self._options = options = {**source._options, **options}
            frames = [replace(frame, options=options) for frame in frames_in(source)]
            self._found = source._found._replace(frames=frames)
            return
        source = anchored(source)
        self._found, self._options = find_frames(source, options), options
        self._source, self._is_folder = source if is_path(source) else None, is_folder(source)

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each frame: the name of its file or page, or else its index."""
        return tuple(frame.name for frame in self._found.frames)

    def __len__(self) -> int:
        return len(self._found.frames)

    @overload
    def __getitem__(self, index: int) -> Image: ...
    @overload
    def __getitem__(self, index: slice) -> "Frames": ...
    def __getitem__(self, index: int | slice) -> "Image | Frames":
        if isinstance(index, slice):
            return sequence_of(self._found.frames[index], like=self)
        if not -len(self) <= index < len(self):
            raise IndexError(f"There is no frame {index}: there are {len(self)}.")
        return self._found.frames[index].read()

    def __repr__(self) -> str:
        frames = self._found.frames
        span = f": {frames[0].name!r} to {frames[-1].name!r}" if frames else ""
        return f"<Frames, {len(frames)}{span}>"


def listed(source: Any) -> Frames:
    """Like `Frames(source)`, but the source may be empty."""
    if isinstance(source, Frames):
        return source
    sequence = Frames.__new__(Frames)
    sequence._list(source, {})
    return sequence


def require_frames(sequence: Frames) -> None:
    if not sequence:
        place = f'in "{sequence._source}"' if sequence._source else "among the frames given"
        raise ImageError(
            f"There is no image {printable(place)}. Check the name; "
            "to wait for files to appear, pass watch=True to MantisDiff."
        )


def sequence_of(frames: Sequence[Frame], like: Frames | None = None) -> Frames:
    """A fixed list of frames. It is paired by name or by position, in the same way as `like`."""
    sequence = Frames.__new__(Frames)
    sequence._found, sequence._options = Found(frames), like._options if like is not None else {}
    sequence._is_folder = like is not None and like._is_folder
    return sequence


def frames_in(sequence: Frames) -> Sequence[Frame]:
    return sequence._found.frames


def skipped_in(sequence: Frames) -> Sequence[str]:
    return sequence._found.skipped


def layer_of(sequence: Frames) -> str | None:
    return sequence._options.get("layer")


def pairs_by_name(sequence: Frames) -> bool:
    return sequence._is_folder


def place_on_disk(sequence: Frames) -> str | Path | None:
    """The folder, glob or file that it came from, if any."""
    return sequence._source


def found_now(sequence: Frames) -> Found:
    """Lists the frames that are now at the sequence's `place_on_disk`."""
    return find_frames(sequence._source, sequence._options)


def with_found(sequence: Frames, found: Found) -> Frames:
    updated = Frames.__new__(Frames)
    updated.__dict__.update(sequence.__dict__, _found=found)
    return updated
