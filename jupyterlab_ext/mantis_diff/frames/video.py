"""Reading a video's frames in any order, with PyAV."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING

import numpy as np

from ..errors import ImageError, MissingExtraError
from ..images.color.space import SRGB
from ..images.raster import Raster
from .containers import Container, Contents

if TYPE_CHECKING:
    import av

SUFFIXES = frozenset({".avi", ".m4v", ".mkv", ".mov", ".mp4", ".mpg", ".ogv", ".webm", ".y4m"})
# The ITU-T H.273 codes that are close enough to sRGB, or that mean "unspecified".
_PLAIN_PRIMARIES = (0, 1, 2, 5, 6)
_PLAIN_CURVES = (0, 1, 2, 4, 6, 13)
_MOST_FRAMES_DECODED_TO_SKIP = 16


class VideoFile(Container):
    def _open(self, stack: ExitStack) -> Contents:
        try:
            import av
        except ImportError:
            raise MissingExtraError("Reading a video needs PyAV. Run: pip install av") from None
        # Pass a file object, since FFmpeg would treat a name such as "rtp:1.mp4" as an address.
        file = stack.enter_context(open(self.file, "rb"))  # noqa: SIM115
        try:
            decoder = _Decoder(stack.enter_context(av.open(file, "r")))
        except av.FFmpegError as error:
            raise _damaged(error) from None
        return Contents([str(index) for index in range(len(decoder.times))], decoder.read)


def _damaged(cause: object) -> ImageError:
    reason = getattr(cause, "strerror", cause)
    return ImageError(f"the video is damaged or incomplete ({reason}). Copy or encode it again.")


class _Decoder:
    def __init__(self, file: "av.container.InputContainer") -> None:
        if not file.streams.video:
            raise ImageError("it holds no video. Pass a file that does.")
        self._file, self._stream = file, file.streams.video[0]
        # The packets give the time of every frame without being decoded.
        packets = [
            (packet.pts, packet.is_keyframe)
            for packet in file.demux(self._stream)
            if packet.size and not packet.is_discard
        ]
        self.times = sorted(time or 0 for time, _ in packets)
        # Some containers, such as AVI, store no reliable times. Those are read from the start.
        self._can_seek = file.format.name != "avi" and len(set(self.times)) == len(packets)
        self._following: Iterator[av.VideoFrame] = iter(())
        self._next = len(self.times)

    def read(self, index: int) -> Raster:
        import av

        try:
            return self._raster(self._decode(index))
        except av.FFmpegError as error:
            raise _damaged(error) from None

    def _decode(self, index: int) -> "av.VideoFrame":
        ahead = index - self._next
        if ahead < 0 or (self._can_seek and ahead > _MOST_FRAMES_DECODED_TO_SKIP):
            self._seek(index if self._can_seek else 0)
        found = self._decode_on(index)
        if found is None and self._can_seek:
            # A seek can land after the frame, if the frame depends on an earlier key frame.
            self._seek(0)
            found = self._decode_on(index)
        if found is None:
            raise _damaged(f"frame {index} is missing")
        return found

    def _seek(self, index: int) -> None:
        self._file.seek(self.times[index] if self._can_seek else 0, stream=self._stream)
        self._following, self._next = self._file.decode(self._stream), index

    def _decode_on(self, index: int) -> "av.VideoFrame | None":
        for position, frame in enumerate(self._following, self._next):
            past = (frame.pts or 0) - self.times[index] if self._can_seek else position - index
            if past >= 0:
                self._next = index + 1
                return None if past else frame
        return None

    def _raster(self, frame: "av.VideoFrame") -> Raster:
        parts = frame.format.components
        has_alpha, is_deep = any(part.is_alpha for part in parts), parts[0].bits > 8
        layout = (("rgb24", "rgba"), ("rgb48le", "rgba64le"))[is_deep][has_alpha]
        pixels = np.rot90(frame.to_ndarray(format=layout), round(frame.rotation / 90))
        codec = self._stream.codec_context
        notes = []
        if codec.color_primaries not in _PLAIN_PRIMARIES or codec.color_trc not in _PLAIN_CURVES:
            notes.append(
                "The video is tagged as HDR or wide-gamut, but its values were taken as sRGB. "
                "Pass color_space= to Frames, or convert it to images."
            )
        return Raster(pixels, SRGB, "straight" if has_alpha else None, notes=tuple(notes))
