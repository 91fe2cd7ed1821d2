"""Images with over four channels. The first four are one layer, and each other is a layer."""

from collections.abc import Callable
from functools import partial

from ..raster import Raster
from .image_file import Readers, name_within


def band_readers(
    owner: str, count: int, read: Callable[[slice], Raster], shown: int = 4
) -> Readers:
    """`read` reads a slice of the `count` channels. The image itself is the first `shown`."""
    readers: Readers = {owner: partial(read, slice(0, shown))}
    for index in range(shown, count):
        readers[name_within(owner, f"band {index + 1}")] = partial(read, slice(index, index + 1))
    return readers


def bands_note(count: int, shown: int = 4) -> str | None:
    if count <= shown:
        return None
    return (
        f"Only the first {shown} of the file's {count} channels were read; "
        "the others are layers, so pass layer= for one of them."
    )
