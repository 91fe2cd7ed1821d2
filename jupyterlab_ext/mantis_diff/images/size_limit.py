"""How large an image may be."""

from ..errors import ImageError

MAX_SIDE = 65535
MAX_PIXELS = 16384 * 16384
LIMIT_ADVICE = (
    f"The limit is {MAX_SIDE} a side and {MAX_PIXELS // 10**6} megapixels: crop or shrink it."
)


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise ImageError(f"it is {width} x {height}, which holds no pixels. Check how it was made.")
    if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise ImageError(f"it is {width} x {height}, too large. {LIMIT_ADVICE}")
