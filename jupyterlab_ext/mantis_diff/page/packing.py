"""Lossless compression that a browser can undo; src/widget/hosts/page/unpacking.ts does that.

Samples are taken as unsigned integers, so floats keep every bit. An image may be stored as its
difference from another, and then each pixel as its difference from the one before. The bytes are
sorted into planes, one for each byte of a pixel, and deflated.
"""

import base64
import zlib
from itertools import product

import numpy as np

from ..images.raster import Pixels
from ..json_object import JsonObject

_TRIAL_PIXELS = 2**14


def block_of(deflated: bytes) -> str:
    return base64.b64encode(deflated).decode()


def _deflated(pixels: Pixels, base: Pixels | None, is_running: bool, strategy: int) -> bytes:
    def words(image: Pixels) -> Pixels:
        return image.view(f"u{image.itemsize}").reshape(-1, image.shape[2])

    rest = words(pixels) if base is None else words(pixels) - words(base)
    if is_running:
        rest = np.diff(rest, axis=0, prepend=np.zeros_like(rest[:1]))
    planes = np.ascontiguousarray(rest, f"<u{pixels.itemsize}").view(np.uint8).T
    packer = zlib.compressobj(4, strategy=strategy)
    return b"".join([*(packer.compress(plane.tobytes()) for plane in planes), packer.flush()])


def _packed(pixels: Pixels, base: Pixels | None) -> tuple[bytes, bool, bool]:
    """Returns the bytes, and whether each difference was taken: from `base`, and between pixels.

    It tries each method on a sample of the rows, and uses the one that gives the fewest bytes.
    """
    height, width, _ = pixels.shape
    rows = slice(None, None, max(1, height * width // _TRIAL_PIXELS))

    def deflate(way: tuple[bool, bool, int], part: slice) -> bytes:
        under = base[part] if way[0] and base is not None else None
        return _deflated(pixels[part], under, *way[1:])

    # Z_RLE is faster than the default strategy, and compresses noise better.
    ways = product({False, base is not None}, (False, True), (zlib.Z_RLE, zlib.Z_DEFAULT_STRATEGY))
    best = min(ways, key=lambda way: len(deflate(way, rows)))
    return deflate(best, slice(None)), best[0], best[1]


class PixelPack:
    """The pixels of one study, each image once."""

    def __init__(self) -> None:
        self.blocks: dict[str, str] = {}
        self.described: dict[str, JsonObject] = {}
        """Each is a `Packed` of src/widget/hosts/page/study.ts."""
        self.size = 0

    def add(self, key: str, pixels: Pixels, like: tuple[str, Pixels] | None = None) -> None:
        """Adds an image. `like` is the key and pixels of a packed image that may be similar."""
        if key in self.blocks:
            return
        base_key, base = like or (None, None)
        if base is not None and (base.shape, base.dtype) != (pixels.shape, pixels.dtype):
            base = None
        deflated, has_base, is_running = _packed(pixels, base)
        self.blocks[key] = block_of(deflated)
        self.size += len(self.blocks[key])
        self.described[key] = {
            **dict(zip(("height", "width", "channels"), pixels.shape, strict=True)),
            "dtype": pixels.dtype.name,
            "base": base_key if has_base else None,
            "isRunning": is_running,
        }

    def keep_first(self, count: int) -> None:
        for key in list(self.blocks)[count:]:
            self.size -= len(self.blocks.pop(key))
            del self.described[key]
