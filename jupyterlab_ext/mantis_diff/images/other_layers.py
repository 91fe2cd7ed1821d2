"""Pairing and reading the layers of two files, other than the ones that A and B hold."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from .image import Image, file_of, loose_raster_of, with_raster
from .layer_meaning import meaning_of
from .raster import Raster
from .sources import open_layers


class LayerPair(NamedTuple):
    a: str | None
    b: str | None
    """`a` and `b` are each file's name for the layer, or None if that file does not have it."""

    @property
    def name(self) -> str:
        return self.a or self.b or ""


def other_layer_pairs(a: Image, b: Image) -> list[LayerPair]:
    """Every layer of either file with its partner, except for the pair that A and B hold."""
    # A file with no layers is the partner of whichever layer was read from the other file.
    is_lone = not (a.layers and b.layers)
    in_a, in_b = ([x for x in one.layers if not (is_lone and x == one.layer)] for one in (a, b))
    shared = set(in_a) & set(in_b)
    alone = {name: meaning_of(name) for name in in_b if name not in shared}
    by_meaning = {meaning: name for name, meaning in alone.items()}
    pairs = [
        LayerPair(name, name if name in shared else by_meaning.pop(meaning_of(name), None))
        for name in in_a
    ]
    taken = {pair.b for pair in pairs}
    pairs += [LayerPair(None, name) for name in alone if name not in taken]
    return [pair for pair in pairs if pair != (a.layer, b.layer)]


def are_of_equal_files(a: Image, b: Image) -> bool:
    """Whether both files have the same bytes. If so, their other layers need no decoding."""
    one, other = file_of(a), file_of(b)
    if one is None or other is None:
        return False
    return one.digest == other.digest and (bool(one.digest) or one.encoded == other.encoded)


@contextmanager
def layer_reader(image: Image) -> Iterator[Callable[[str], Raster]]:
    """Yields a function that reads one of the image's layers by name, as a loose raster."""
    file = file_of(image)
    with ExitStack() as stack:
        # The file stays open, so that an animation is decoded once and not again for each frame.
        open_once = cache(lambda file: stack.enter_context(open_layers(file)))

        def read(layer: str) -> Raster:
            if file is None:
                return loose_raster_of(Image(image, layer=layer))
            raster = replace(open_once(file).read(layer), name=image.name, is_layer_chosen=True)
            return loose_raster_of(Image(with_raster(image, raster), data_range=image.data_range))

        yield read
