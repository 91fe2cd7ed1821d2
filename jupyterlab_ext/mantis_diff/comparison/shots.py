"""What a video of a comparison shows."""

from typing import TYPE_CHECKING

from ..errors import ImageError
from ..images.image import absence_of
from ..images.option_error import OptionError
from ..images.plain import plain
from ..notes import WarningNote, warn_about, warnings_held
from ..rendering.picture import ImagePair
from ..rendering.video import Shots
from .frame_notes import some_of

if TYPE_CHECKING:
    from .model import Comparison


def shots_of(copy: "Comparison", frames: bool) -> Shots:
    """The shots for a video. `copy` must be detached, because this changes its frame."""
    if not isinstance(plain(frames), bool):
        raise OptionError("frames", frames, "it must be True or False")
    if not (frames and copy.frames):
        images = copy.pair()
        return Shots(images, lambda _index: images)
    count, black = len(copy.frames), []

    def pair_at(index: int) -> ImagePair | None:
        with warnings_held():
            copy.frame = index
        return None if absence_of(copy.image_a) or absence_of(copy.image_b) else copy.pair()

    def shot_at(index: int) -> ImagePair | None:
        if (images := pair_at(index)) is None:
            black.append(copy.frames[index])
        if black and index == count - 1:
            cause = "since an image is missing or cannot be read"
            warn_about([WarningNote(f"The video is black at {some_of(black)}, {cause}.")])
        return images

    if (first := next(filter(None, map(pair_at, range(count))), None)) is None:
        reason = absence_of(copy.image_a) or absence_of(copy.image_b)
        raise ImageError(f"No frame has both of its images. {reason}")
    return Shots(first, shot_at, count, lambda: {"inputs": copy.render_settings()["inputs"]})
