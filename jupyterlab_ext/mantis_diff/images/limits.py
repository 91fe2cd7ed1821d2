"""How large an image may be."""

from ..errors import ImageError

MAX_SIDE = 65536
MAX_PIXELS = 16384 * 16384


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise ImageError(f"it is {width} x {height}, which holds no pixels. Check how it was made.")
    if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise ImageError(
            f"it is {width} x {height}, over the limit of {MAX_SIDE} a side and "
            f"{MAX_PIXELS // 10**6} megapixels. Crop it or scale it down."
        )
