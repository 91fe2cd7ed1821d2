"""PNG files, still and animated."""

import struct
import zlib
from contextlib import ExitStack
from functools import partial

import numpy as np

from ..pairing import unit_floats, with_channels
from ..raster import Pixels, Raster
from .decoder import decode_first, profile_in
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile, Readers
from .orientation import upright
from .png_chunks import png_space, read_chunks, walk_chunks
from .samples import raster_from_samples
from .signatures import PNG, damaged, decoding

_CLEAR, _RESTORE = 1, 2  # What happens to a frame's area before the next frame.


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I4s", len(body), kind) + body + struct.pack(">I", zlib.crc32(kind + body))


def _over(top: Pixels, bottom: Pixels) -> Pixels:
    """Composites `top` over `bottom`. Both have straight alpha as their last channel."""
    upper, lower = unit_floats(top, np.float64), unit_floats(bottom, np.float64)
    shown, covering = lower[..., -1:] * (1 - upper[..., -1:]), upper[..., -1:]
    alpha = covering + shown
    color = (upper[..., :-1] * covering + lower[..., :-1] * shown) / np.where(alpha, alpha, 1)
    mixed = np.rint(np.dstack([color, alpha]) * np.iinfo(top.dtype).max).astype(top.dtype)
    return np.where(covering == 0, bottom, mixed)


class _Animation:
    """Composites the frames, because Pillow blends alpha wrongly and cuts 16 bits to 8."""

    def __init__(self, file: EncodedFile) -> None:
        self._header = self._palette = b""
        self.frames: list[tuple[bytes, list[bytes]]] = []
        """Each frame's control chunk and compressed pixels."""
        self.starts_with_still = False
        data = file.data
        for kind, start, size in walk_chunks(file.rewound()):
            body = data[start : start + size]
            if kind in (b"fcTL", b"fdAT") and not data.startswith(_chunk(kind, body), start - 8):
                raise damaged(PNG, "a frame's checksum is wrong")
            if kind == b"IHDR":
                self._header = body
            elif kind in (b"PLTE", b"tRNS"):
                self._palette += _chunk(kind, body)
            elif kind == b"fcTL":
                self.frames.append((body, []))
            elif kind in (b"IDAT", b"fdAT") and self.frames:
                self.starts_with_still |= kind == b"IDAT"
                self.frames[-1][1].append(body if kind == b"IDAT" else body[4:])
        self._next = 0
        self._canvas: Pixels = np.zeros(0)

    def _patch(self, index: int) -> Pixels:
        control, pieces = self.frames[index]
        header = _chunk(b"IHDR", control[4:12] + self._header[8:])
        body = self._palette + _chunk(b"IDAT", b"".join(pieces)) + _chunk(b"IEND", b"")
        with ExitStack() as stack:
            return decode_first(EncodedFile(b"\x89PNG\r\n\x1a\n" + header + body, stack))[0]

    def _advance(self) -> Pixels:
        patch = self._patch(self._next)
        channels = patch.shape[2]
        patch = with_channels(patch, channels + channels % 2)
        width, height, x, y, ending, blends = struct.unpack(">4x4I4x2B", self.frames[self._next][0])
        if self._next == 0:
            size = struct.unpack_from(">II", self._header)
            self._canvas = np.zeros((*size[::-1], patch.shape[2]), patch.dtype)
        area = np.s_[y : y + height, x : x + width]
        shown = self._canvas.copy()
        shown[area] = _over(patch, shown[area]) if blends and self._next else patch
        if ending != _RESTORE:
            self._canvas[area] = 0 if ending == _CLEAR else shown[area]
        self._next += 1
        return shown[..., :channels] if shown[..., -1].all() else shown

    @decoding(PNG)
    def pixels(self, index: int) -> Pixels:
        """One frame's pixels. It continues from the last frame that was read, if it can."""
        if index < self._next:
            self._next = 0
        while self._next < index:
            self._advance()
        return self._advance()


def open_png(file: EncodedFile) -> ImageFile:
    chunks = read_chunks(file.rewound())
    animation = _Animation(file) if b"acTL" in chunks else None
    tags: dict[str, tuple[bytes | None, int]] = {}

    def read(index: int | None) -> Raster:
        """Reads a frame, or the still image if `index` is None. Its tags apply to all frames."""
        if index is None or not tags:
            pixels, spec = decode_first(file)
            tags["still"] = profile_in(spec), spec.get_int_attribute("Orientation", 1)
        if animation and index is not None:
            pixels = animation.pixels(index)
        notes: list[str] = []
        profile, orientation = tags["still"]
        space = png_space(chunks, profile, notes)
        return raster_from_samples(upright(pixels, orientation, notes), space, notes)

    readers: Readers = {MAIN: partial(read, None)}
    if animation is None or len(animation.frames) <= animation.starts_with_still:
        return ImageFile(readers)
    frames: Readers = {f"frame {i + 1}": partial(read, i) for i in range(len(animation.frames))}
    if animation.starts_with_still:
        return ImageFile(frames | {"frame 1": readers[MAIN]}, list(frames))
    note = 'The still image was read, not the animation; pass layer="frame 1" for the first frame.'
    return ImageFile(readers | frames, list(frames), default_note=note)
