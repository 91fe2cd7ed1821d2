"""Which values are measured. Research communities differ in this, and so get different numbers."""

from dataclasses import dataclass

import numpy as np

from ..images.color.space import SRGB
from ..images.option_error import OptionError
from ..images.pairing import rgba_rows, row_blocks
from ..images.raster import Pixels, Raster
from ..notes import WarningNote
from ..parallel import for_each
from .colors import RGBA_CHANNELS, is_as_stored

# BT.601, from 8-bit R, G and B to Y on a scale where 255 is 1.
_LUMA_WEIGHTS = np.array([65.481, 128.553, 24.966]) / 255**2
_LUMA_BLACK = 16 / 255


@dataclass(frozen=True)
class Convention:
    values: str
    """What is measured, in the words of `Metrics.method`."""
    is_8_bit: bool = True
    is_luma: bool = False
    pads_with_zeros: bool = False
    """Whether SSIM sees black outside the image, and averages every pixel."""


_SRGB8 = "sRGB values, clamped and rounded to 8 bits"
CONVENTIONS = {
    "stored": Convention("the stored values", is_8_bit=False),
    "srgb8": Convention(_SRGB8),
    "y": Convention(f"the BT.601 luma (Y, from 16 to 235) of {_SRGB8}", is_luma=True),
    "splatting": Convention(_SRGB8, pads_with_zeros=True),
}


def convention_named(name: object) -> Convention:
    if not isinstance(name, str) or name.lower() not in CONVENTIONS:
        raise OptionError("convention", name, f"choose from {', '.join(CONVENTIONS)}")
    return CONVENTIONS[name.lower()]


def _in_8_bits(image: Raster, like: Raster) -> Pixels:
    """The image in 8-bit sRGB.

    It is uint8, unless it has NaN or infinite values to keep. Then it is float64, with the same
    steps from 0 to 1.
    """
    if image.pixels.dtype == np.uint8 and image.space == SRGB and is_as_stored(image, like):
        return image.pixels
    count = image.pixels.shape[2]
    steps = np.empty((like.height, like.width, count), np.uint8)
    strays: list[tuple[slice, Pixels, Pixels]] = []

    def encode(rows: slice) -> None:
        rgba = np.array(rgba_rows(image, rows, like=like, dtype=np.float64))
        rgba[..., :3] = like.space.convert(rgba[..., :3], SRGB)
        values = rgba[..., RGBA_CHANNELS[count]]
        if (where := ~np.isfinite(values)).any():
            strays.append((rows, where, values[where]))
        steps[rows] = np.rint(values.clip(0, 1) * 255)

    for_each(encode, row_blocks(0, like.height, like.width))
    if not strays:
        return steps
    floats = steps / 255
    for rows, where, values in strays:
        floats[rows][where] = values
    return floats


def _luma(pixels: Pixels) -> Pixels:
    """The luma (Y), which is not rounded, followed by alpha if there is one."""
    height, width, count = pixels.shape
    result = np.empty((height, width, 2 - count % 2))

    def convert(rows: slice) -> None:
        steps = pixels[rows] * (1.0 if pixels.dtype == np.uint8 else 255.0)
        red, green, blue = (
            weight * steps[..., channel if count > 2 else 0]
            for channel, weight in enumerate(_LUMA_WEIGHTS)
        )
        result[rows, :, 0] = _LUMA_BLACK + red + green + blue
        if count % 2 == 0:
            result[rows, :, 1] = steps[..., -1] / 255

    for_each(convert, row_blocks(0, height, width))
    return result


def encoding_notes(a: Raster, b: Raster, convention: Convention) -> list[str]:
    """A note if a float array was taken as linear.

    A network's output is usually already encoded.
    """
    if not convention.is_8_bit or not (a.adopts_space or b.adopts_space):
        return []
    note = (
        "A float array was taken as linear light, and encoded as sRGB. If it is encoded already, "
        'pass data_range=1; if it is linear, say so with Image(array, color_space="linear").'
    )
    return [WarningNote(note) if convention.is_luma or convention.pads_with_zeros else note]


def by_convention(a: Raster, b: Raster, convention: Convention) -> tuple[Raster, Raster]:
    """The two images as the convention measures them."""
    if not convention.is_8_bit:
        return a, b
    first, second = _in_8_bits(a, a), _in_8_bits(b, a)
    if convention.is_luma:
        first, second = _luma(first), _luma(second)
    return Raster(first, SRGB), Raster(second, SRGB)
