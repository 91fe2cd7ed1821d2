"""Files that hold many frames. They stay open, since a frame may depend on the one before."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple
from weakref import finalize

from ..errors import ImageError
from ..images.arrays import settled
from ..images.file_stamps import stamp_of
from ..images.formats.files import open_file
from ..images.image import Image, image_of
from ..images.printable import printable
from ..images.raster import Raster
from .frame import Frame


class Contents(NamedTuple):
    names: Sequence[str]
    read: Callable[[int], Raster]


class Container(ABC):
    def __init__(self, file: Path | bytes) -> None:
        self.file = file
        self._lock = threading.Lock()
        self._opened: tuple[Hashable, Contents] | None = None
        self._stack = ExitStack()
        finalize(self, self._stack.close)

    @abstractmethod
    def _open(self, stack: ExitStack) -> Contents:
        """Opens the file, and puts everything that must be closed on `stack`."""

    def stamp(self) -> Hashable:
        return stamp_of(self.file) if isinstance(self.file, Path) else None

    def names(self) -> Sequence[str]:
        with self._contents() as contents:
            return contents.names

    def read(self, index: int) -> Raster:
        with self._contents() as contents:
            if index >= len(contents.names):
                raise ImageError("it has fewer frames than when it was opened. Open it again.")
            return contents.read(index)

    @contextmanager
    def _contents(self) -> Iterator[Contents]:
        with self._lock:
            try:
                stamp = self.stamp()
                if not self._opened or self._opened[0] != stamp:
                    self._opened = None
                    self._stack.close()
                    self._opened = stamp, self._open(self._stack)
                yield self._opened[1]
            except (ImageError, OSError, ValueError) as error:
                self._opened = None
                subject = f'"{self.file}"' if isinstance(self.file, Path) else "the bytes"
                raise ImageError(printable(f"Cannot read {subject}: {error}")) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.file,)


class PagedFile(Container):
    """The pages of a TIFF, or the frames of an animation."""

    def _open(self, stack: ExitStack) -> Contents:
        file = stack.enter_context(open_file(self.file))
        names = file.frames
        return Contents(names, lambda index: file.read(names[index]))


@dataclass(frozen=True, eq=False)
class ContainedFrame(Frame):
    container: Container
    index: int

    @property
    def is_light(self) -> bool:
        return isinstance(self.container.file, Path)

    def stamp(self) -> Hashable:
        return self.container.stamp()

    def source(self) -> Image:
        raster = settled(self.container.read(self.index), copy=False)
        return image_of(replace(raster, layer=None, layers=(), is_array=True))
