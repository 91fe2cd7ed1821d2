"""An open image file: the names of its layers, and a way to read each."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

from ...errors import ImageError
from ..layer_meaning import is_short_for
from ..raster import Raster

Reader = Callable[[], Raster]
Readers = dict[str, Reader]

MAIN = "image"
"""The name of the main image, if the file gives it no name and has no pages."""


def unreadable(cause_and_remedy: str) -> Reader:
    """A reader that raises. It lets a layer be listed, so that nobody assumes it was compared."""

    def refuse() -> Raster:
        raise ImageError(cause_and_remedy)

    return refuse


def name_within(owner: str, name: str) -> str:
    """A name such as "page 2.band 5". A part of the main image gets no prefix."""
    return name if owner == MAIN else f"{owner}.{name}"


def numbered(word: str, count: int) -> list[str]:
    """The names of a file's pages or frames."""
    return [f"{word} {index + 1}" for index in range(count)] if count > 1 else [MAIN]


def _find(names: Collection[str], wanted: str) -> str | None:
    """`wanted` if it is among `names`, or else the only name that it is short for."""
    if wanted in names:
        return wanted
    matches = [name for name in names if is_short_for(wanted, name)]
    return matches[0] if len(matches) == 1 else None


@dataclass(frozen=True)
class ImageFile:
    readers: Mapping[str, Reader]
    """A reader for each layer. Together they cover every sample in the file."""
    sequence: Collection[str] = ()
    """The layers that are pages or animation frames, in order."""
    preferred: str | None = None
    """The default layer, if it is not the first."""
    default_note: str | None = None
    """What to tell a user who did not choose a layer."""
    is_named: bool = False
    """True if the name of the only layer is worth showing."""
    unlisted: Mapping[str, Reader] = field(default_factory=dict)
    """Readers for more names, which are not listed because they repeat samples of the layers."""

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of the layers. It is empty for a file with one unnamed image."""
        return tuple(self.readers) if self.is_named or len(self.readers) > 1 else ()

    @property
    def frames(self) -> tuple[str, ...]:
        """The names of the pages or animation frames, if there are several."""
        return tuple(self.sequence) if len(self.sequence) > 1 else ()

    @property
    def default(self) -> str | None:
        return (self.preferred or self.layers[0]) if self.layers else None

    def read(self, layer: str | None = None) -> Raster:
        """Reads one layer, as a loose raster (see `arrays.settled`) that owns its pixels."""
        if layer is None or tuple(self.readers) == (MAIN,):
            return self._read_default()
        if name := _find(self.readers, layer):
            return replace(self.readers[name](), layer=name, layers=tuple(self.readers))
        if name := _find(self.unlisted, layer):
            return replace(self.unlisted[name](), layer=name, layers=(*self.readers, name))
        names = [repr(name) for name in self.readers]
        listed = names if len(names) <= 100 else [*names[:98], "...", names[-1]]
        raise ImageError(f"it has no layer named {layer!r}. Choose one of {', '.join(listed)}.")

    def _read_default(self) -> Raster:
        raster = self.readers[self.default or next(iter(self.readers))]()
        notes = [self.default_note] if self.default_note else []
        if self.frames and self.default == self.frames[0]:
            notes.append(
                f"Only the first of {len(self.frames)} pages or frames was read; "
                f'pass layer="{self.frames[1]}" for the next.'
            )
        return replace(
            raster, layer=self.default, layers=self.layers, notes=(*notes, *raster.notes)
        )
