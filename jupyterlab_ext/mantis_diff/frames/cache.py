"""A cache of decoded frames, with a limit on its memory."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple

from ..errors import MantisError
from ..images.image import Image, absent_image, loose_raster_of
from ..images.pair_options import PairOptions
from ..images.raster import Raster
from .frame import Frame

MOST_BYTES = 512 * 2**20
_MOST_ENTRIES = 4096

_Key = tuple[Frame, PairOptions]


class Reading(NamedTuple):
    """The result of reading a frame: its image, or the reason why there is none."""

    image: Image | None
    problem: str | None
    stamp: Hashable

    def stand_in(self) -> Image:
        """The image or, if there is none, a stand-in that carries the reason."""
        return self.image or absent_image(str(self.problem))

    @property
    def size(self) -> int:
        if self.image is None:
            return 0
        layers = loose_raster_of(self.image).input_layers.values()
        return self.image.pixels.nbytes + sum(layer.pixels.nbytes for layer in layers)


def read_frame(frame: Frame, options: PairOptions) -> Reading:
    # The stamp is taken first, so that a write during the read is noticed next time.
    stamp = frame.stamp()
    try:
        return Reading(frame.read(options), None, stamp)
    except MantisError as error:
        return Reading(None, str(error), stamp)


class FrameCache:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._readings: OrderedDict[_Key, Reading] = OrderedDict()
        self._turns: dict[_Key, threading.Lock] = {}
        self.size = 0

    def peek(self, frame: Frame, options: PairOptions) -> Reading | None:
        """The cached reading, or None if there is none or the file has changed."""
        held = self._readings.get((frame, options))
        return held if held and held.stamp == frame.stamp() else None

    def read(self, frame: Frame, options: PairOptions) -> Reading:
        key = (frame, options)
        with self._lock:
            turn = self._turns.setdefault(key, threading.Lock())
        # If another thread is already reading this frame, wait for its result.
        with turn:
            return self._keep(key, self.peek(frame, options) or read_frame(frame, options))

    def find(self, key: str) -> Raster | None:
        """The cached image whose pixels have the id `key`."""
        with self._lock:
            images = [reading.image for reading in self._readings.values() if reading.image]
        return next((x for x in map(loose_raster_of, images) if x.id == key), None)

    def _keep(self, key: _Key, reading: Reading) -> Reading:
        with self._lock:
            self._turns.pop(key, None)
            if held := self._readings.pop(key, None):
                self.size -= held.size
            self._readings[key] = reading
            self.size += reading.size
            while self.size > MOST_BYTES or len(self._readings) > _MOST_ENTRIES:
                self.size -= self._readings.popitem(last=False)[1].size
        return reading

    def keep_only(self, frames: set[Frame]) -> None:
        with self._lock:
            for key in [key for key in self._readings if key[0] not in frames]:
                self.size -= self._readings.pop(key).size
