"""A project's frames in its manifest. They are written and read one at a time."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import uuid4

from ..comparison.reading import A, B, Place
from ..errors import ImageError, MantisError
from ..frames.cache import read_frame
from ..frames.frame import Frame, GivenFrame
from ..frames.sequence import Frames, frames_in, sequence_of
from ..images.image import Image, image_of, loose_raster_of, raster_of
from ..images.pair_options import PairOptions
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..progress import with_progress
from .manifest_fields import damaged, optional, required
from .manifest_images import Members, describe_image, image_in


class SavedFrames(NamedTuple):
    names: Sequence[str]
    shown: int
    places: Mapping[Place, Frames]
    """Each sequence has a frame for every name."""
    options: PairOptions = PairOptions()
    raster_of_a: Callable[[Image], Raster] = loose_raster_of
    """What to save of each frame of A."""


def describe_frames(
    saved: SavedFrames, members: Members, write_pixels: Callable[[], None]
) -> JsonObject:
    sequences: dict[Frames, list[JsonObject | None]] = {x: [] for x in saved.places.values()}
    for index in with_progress(range(len(saved.names)), len(saved.names), "Saving", "frame"):
        for sequence, images in sequences.items():
            image = read_frame(frames_in(sequence)[index], saved.options).stand_in()
            is_a = sequence is saved.places.get(A)
            raster = saved.raster_of_a(image) if is_a else raster_of(image, copy=False)
            images.append(describe_image(raster, members))
            write_pixels()
    numbers = {place: list(sequences).index(x) for place, x in saved.places.items()}
    return {
        "names": saved.names,
        "shown": saved.shown,
        "sequences": list(sequences.values()),
        "a": numbers.get(A),
        "b": numbers.get(B),
        "candidates": {name: number for (_, name), number in numbers.items() if name is not None},
    }


@dataclass(frozen=True, eq=False)
class _SavedFrame(Frame):
    described: JsonObject
    arrays: Mapping[str, Pixels]

    @property
    def is_light(self) -> bool:
        return False

    def source(self) -> Image:
        try:
            ids = defaultdict[str, str](lambda: uuid4().hex)
            return image_of(image_in(self.described, self.arrays, ids))
        except MantisError as error:
            raise ImageError(f'Cannot read "{self.name}" from the project file: {error}') from None

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles the image itself, since a worker cannot read the project file."""
        return GivenFrame, (self.name, read_frame(self, PairOptions()).stand_in())


def frames_in_manifest(manifest: JsonObject, arrays: Mapping[str, Pixels]) -> SavedFrames:
    frames = required(manifest, "frames", dict)
    names = list(map(str, required(frames, "names", list)))

    def sequence(images: Any) -> Frames:
        if not isinstance(images, list) or len(images) != len(names):
            raise damaged("a sequence does not have an image for each frame")
        return sequence_of(
            [
                _SavedFrame(
                    name, image, arrays, options={"name": required(image, "name", str, None)}
                )
                for name, image in zip(names, images, strict=True)
            ]
        )

    sequences = [sequence(images) for images in required(frames, "sequences", list)]
    candidates, numbers = required(frames, "candidates", dict), range(len(sequences))
    found = {
        A: optional(frames, "a", int, among=numbers),
        B: optional(frames, "b", int, among=numbers),
    }
    for name in candidates:
        found["candidates", name] = required(candidates, name, int, among=numbers)
    places = {place: sequences[number] for place, number in found.items() if number is not None}
    return SavedFrames(names, required(frames, "shown", int, among=range(len(names))), places)
