"""A small, evenly spread sample of an image, for guesses that must be fast at any size."""

from functools import lru_cache

import numpy as np

from .raster import Pixels, color_channels

PATCH_SIDE = 4
_PATCHES_A_SIDE = 16


@lru_cache(maxsize=16)
def _places(length: int) -> Pixels:
    if length <= PATCH_SIDE * _PATCHES_A_SIDE:
        return np.arange(length)
    starts = np.arange(_PATCHES_A_SIDE) * (length - PATCH_SIDE) // (_PATCHES_A_SIDE - 1)
    return np.asarray(starts[:, None] + np.arange(PATCH_SIDE)).ravel()


def sample_of(pixels: Pixels) -> Pixels:
    """The colour channels of a grid of small square patches, as one image of at most 64 x 64."""
    height, width, channels = pixels.shape
    rows, columns = _places(height)[:, None], _places(width)
    if pixels.flags.c_contiguous:  # This is four times as fast.
        sample: Pixels = pixels.reshape(-1, channels).take(rows * width + columns, axis=0)
    else:
        sample = pixels[rows, columns]
    return sample[..., : color_channels(channels)]
