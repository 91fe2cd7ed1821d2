"""Turning pixels upright by their EXIF orientation."""

from ..raster import Pixels

ORIENTATION_TAG = 0x0112

# For each orientation: whether to swap the axes, then the steps along the rows and the columns.
_MOVES = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}


def upright(pixels: Pixels, orientation: int, notes: list[str]) -> Pixels:
    if orientation not in _MOVES:
        return pixels
    swap, down, across = _MOVES[orientation]
    notes.append(f"The image was turned upright from EXIF orientation {orientation}.")
    return (pixels.swapaxes(0, 1) if swap else pixels)[::down, ::across]
