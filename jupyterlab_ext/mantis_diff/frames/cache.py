"""Decoded frames, held within a budget."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple

from ..errors import MantisError
from ..images.image import Image, absent_image, loose_raster_of
from ..images.pair_options import PairOptions
from .frame import Frame

MOST_BYTES = 512 * 2**20
_MOST_ENTRIES = 4096


class Reading(NamedTuple):
    """The image, or else why there is none."""

    image: Image | None
    problem: str | None
    stamp: Hashable

    def stand_in(self) -> Image:
        """The image, or else an absent one that gives the reason."""
        return self.image or absent_image(str(self.problem))

    @property
    def size(self) -> int:
        if self.image is None:
            return 0
        layers = loose_raster_of(self.image).input_layers.values()
        return self.image.pixels.nbytes + sum(layer.pixels.nbytes for layer in layers)


def read_frame(frame: Frame, options: PairOptions) -> Reading:
    # Taken first, so that a write during the reading is noticed next time.
    stamp = frame.stamp()
    try:
        return Reading(frame.read(options), None, stamp)
    except MantisError as error:
        return Reading(None, str(error), stamp)


class FrameCache:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._readings: OrderedDict[tuple[Frame, PairOptions], Reading] = OrderedDict()
        self.size = 0

    def peek(self, frame: Frame, options: PairOptions) -> Reading | None:
        """What is held, unless the file has changed since."""
        held = self._readings.get((frame, options))
        return held if held and held.stamp == frame.stamp() else None

    def read(self, frame: Frame, options: PairOptions) -> Reading:
        key = (frame, options)
        reading = self.peek(frame, options) or read_frame(frame, options)
        with self._lock:
            if held := self._readings.pop(key, None):
                self.size -= held.size
                # Two threads may have read it at once, and a view should fetch just one.
                reading = held if held.stamp == reading.stamp else reading
            self._readings[key] = reading
            self.size += reading.size
            while self.size > MOST_BYTES or len(self._readings) > _MOST_ENTRIES:
                self.size -= self._readings.popitem(last=False)[1].size
        return reading

    def keep_only(self, frames: set[Frame]) -> None:
        with self._lock:
            for key in [key for key in self._readings if key[0] not in frames]:
                self.size -= self._readings.pop(key).size
