"""Turning a decoder's samples into a raster."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import raster_from_array
from ..color.space import ColorSpace
from ..raster import Alpha, Pixels, Raster


def raster_from_samples(
    samples: Pixels,
    space: ColorSpace | None = None,
    notes: Sequence[str] = (),
    alpha: Alpha = "straight",
) -> Raster:
    """Makes a raster by the rules for arrays, so that a file is equal to its array.

    `space` is None for a file with no colour tag. `alpha` is used only if there is an alpha
    channel.
    """
    raster = raster_from_array(samples, "hwc")
    return replace(
        raster,
        space=space or raster.space,
        space_source="tag" if space else "assumed",
        adopts_space=False,
        alpha=None if raster.pixels.shape[2] % 2 else alpha,
        notes=(*notes, *raster.notes),
    )


def to_full_range(samples: Pixels, top: int) -> Pixels:
    """Samples in 0..top, stretched to fill uint8 or uint16."""
    dtype = np.uint8 if top <= 255 else np.uint16
    full = np.iinfo(dtype).max
    if top == full:
        return samples.astype(dtype, copy=False)
    table = ((np.arange(top + 1, dtype=np.int64) * full + top // 2) // top).astype(dtype)
    return np.asarray(table[samples])


def fill_depth(samples: Pixels, bits: int) -> Pixels:
    """Scales unsigned samples of `bits` bits to fill 8, 16 or 32. Other samples are unchanged."""
    if samples.dtype.kind != "u" or bits >= 32:
        return samples
    if bits > 16:
        return np.asarray(np.rint(samples * ((2**32 - 1) / (2**bits - 1))), np.uint32)
    return to_full_range(samples, (1 << bits) - 1)


def unpack_masks(cells: Pixels, masks: Sequence[int]) -> Pixels:
    """Extracts a channel for each mask. `cells` is H x W x N bytes, little-endian per pixel."""
    size = cells.shape[2]
    byte_masks = [0xFF << 8 * index for index in range(size)]
    if all(mask in byte_masks for mask in masks):
        return cells[..., [byte_masks.index(mask) for mask in masks]]
    numbers = np.pad(cells, [(0, 0), (0, 0), (0, 4 - size)]).view("<u4")[..., 0]
    depth = 8 if max(mask.bit_count() for mask in masks) <= 8 else 16
    pixels = np.zeros((*numbers.shape, len(masks)), f"uint{depth}")
    for channel, mask in enumerate(masks):
        bits = mask.bit_count()
        values = (numbers & mask) // (mask & -mask or 1)
        if depth == 16 and bits:
            pixels[..., channel] = np.rint(values * (65535 / ((1 << bits) - 1)))
        elif bits:
            # Short fields repeat their bits, as graphics hardware does.
            repeats = sum(1 << bits * index for index in range(-(-8 // bits)))
            pixels[..., channel] = values * repeats >> (-8 % bits)
    return pixels


def without_padding(pixels: Pixels, notes: list[str]) -> Pixels:
    """Drops a fourth channel that is all zero. BMP and TGA writers often leave it empty."""
    if pixels.shape[2] != 4 or pixels[..., 3].any():
        return pixels
    notes.append("The fourth channel is zero throughout, and was read as padding, not alpha.")
    return pixels[..., :3]
