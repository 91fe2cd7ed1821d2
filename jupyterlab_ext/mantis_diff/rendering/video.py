"""Renders frames one by one, at their own times, into an mp4."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import MissingExtraError, RenderError
from ..images.atomic import replacing
from ..images.option_error import OptionError
from ..images.paths import FilePath
from ..images.plain import plain
from ..images.raster import Pixels
from ..json_object import JsonObject
from . import picture, planner, rules
from .settings import MOST
from .video_frames import video_frame

_ENCODER = "libx264"
_QUALITY = {"crf": "16", "preset": "veryfast"}
# Without colour tags, a player guesses the matrix from the size. These codes are from ITU-T H.273.
_BT709, _SRGB_CURVE, _LIMITED_RANGE = 1, 13, 1
_MOST_BAR_UPDATES = 50


class Shots(NamedTuple):
    """What a video shows."""

    first: picture.ImagePair
    """The first pair of images, which decides the video's size."""
    at: Callable[[int], picture.ImagePair | None]
    """The images of a frame, or None for a black one."""
    length: int | None = None
    """The number of frames, or None if `seconds` decides it."""
    own_settings: Callable[[], JsonObject] = dict
    """Returns the settings for the frame that `at` returned last."""


def _require_extra() -> None:
    try:
        import av
        import tqdm  # noqa: F401
    except ImportError as error:
        raise MissingExtraError(
            f"Recording needs PyAV and tqdm ({error}). Run: pip install av tqdm"
        ) from None
    if _ENCODER not in av.codecs_available:
        raise MissingExtraError(
            f"This build of PyAV has no {_ENCODER} encoder. "
            "Run: pip install --force-reinstall --only-binary av av"
        )


def _number(option: str, value: Any, low: float, high: float, rule: str) -> float:
    try:
        return rules.number(value, low, high)
    except (ValueError, OverflowError):
        raise OptionError(option, value, f"it must be {rule}") from None


def _frames(
    settings: JsonObject, shots: Shots, schedule: JsonObject, timeout: float
) -> Iterator[Pixels]:
    first = planner.call("videoFormat", picture.describe(shots.first), settings)
    for index in range(schedule["count"]):
        if (images := shots.at(index)) is None:
            yield np.zeros((first["height"], first["width"], 3), np.uint8)
            continue
        now = settings | shots.own_settings()
        now |= planner.call("videoSettings", schedule, settings["params"], index)
        video_format = planner.call("videoFormatWithin", first, picture.describe(images), now)
        job = picture.picture_job(
            now | {"size": video_format["size"]}, images, video_format["dtype"]
        )
        yield video_frame(video_format, picture.draw(job, images, timeout))


def _encode(file: Path, frames: Iterable[Pixels], fps: float) -> None:
    import av

    # With the index at the front, a browser can play the file while it downloads.
    with av.open(str(file), "w", format="mp4", options={"movflags": "faststart"}) as container:
        rate = Fraction(fps).limit_denominator(1001)
        stream = container.add_stream(_ENCODER, rate, options=_QUALITY)
        assert isinstance(stream, av.VideoStream)
        codec = stream.codec_context
        codec.pix_fmt = "yuv420p"
        codec.colorspace = codec.color_primaries = _BT709
        codec.color_trc, codec.color_range = _SRGB_CURVE, _LIMITED_RANGE
        for index, pixels in enumerate(frames):
            if index == 0:
                codec.height, codec.width, _ = pixels.shape
            frame = av.VideoFrame.from_ndarray(pixels, format="rgb24").reformat(
                format=codec.pix_fmt, dst_colorspace="ITU709", dst_color_range=_LIMITED_RANGE
            )
            frame.pts = index
            container.mux(stream.encode(frame))
        container.mux(stream.encode())


def record(
    path: FilePath,
    settings: JsonObject,
    shots: Shots,
    *,
    seconds: float,
    fps: float,
    sweep: bool,
    timeout: float,
) -> None:
    """Implements `MantisDiff.record`. `settings` is a `RenderSettings`."""
    if (
        not isinstance(path, str | bytes | os.PathLike)
        or Path(os.fsdecode(path)).suffix.lower() != ".mp4"
    ):
        raise OptionError("path", path, "it must be a file name that ends in .mp4")
    seconds = _number("seconds", seconds, 1e-9, 86400, "a number above 0, up to 86400")
    fps = _number("fps", fps, 1, MOST["fps"], f"a number from 1 to {MOST['fps']}")
    if not isinstance(plain(sweep), bool):
        raise OptionError("sweep", sweep, "it must be True or False")
    _require_extra()
    from av import FFmpegError
    from tqdm.auto import tqdm

    shader = settings["shader"]
    seconds = seconds if shots.length is None else shots.length / fps
    schedule = planner.call("videoSchedule", shader, seconds, fps, bool(sweep), source=shader)
    count = schedule["count"]
    try:
        with (
            replacing(path) as draft,
            tqdm(
                _frames(settings, shots, schedule, timeout),
                desc="Recording",
                total=count,
                unit="frame",
                mininterval=0.25,
                miniters=math.ceil(count / _MOST_BAR_UPDATES),
            ) as frames,
        ):
            _encode(draft, frames, fps)
    except FFmpegError as error:
        raise RenderError(
            f"The video cannot be encoded ({error.strerror}). Try a smaller `size`."
        ) from error
