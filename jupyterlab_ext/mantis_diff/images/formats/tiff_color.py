"""What the samples of a TIFF page mean as colour."""

from typing import Any

import numpy as np
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from ..color.icc import space_from_profile
from ..color.models import cmyk_to_rgb, lab_to_rgb, ycbcr_to_rgb
from ..color.primaries import is_srgb
from ..color.space import SPACE_REMEDY, ColorSpace, space_named, untagged_space
from ..raster import Alpha, Pixels, Raster
from .orientation import upright
from .samples import fill_depth, raster_from_samples
from .tiff_samples import is_decoded_to_rgb

_LAB = (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB)


def converted_model(page: Any) -> str | None:
    """The name of the page's colour model, if different samples in it can give the same RGB."""
    colors = page.samplesperpixel - len(page.extrasamples)
    if page.photometric == PHOTOMETRIC.SEPARATED and colors >= 4:
        return "cmyk"
    if page.photometric in _LAB and colors >= 3:
        return "lab"
    if page.photometric == PHOTOMETRIC.YCBCR and colors >= 3 and not is_decoded_to_rgb(page):
        return "ycbcr"
    return None


def shown_channels(page: Any) -> int:
    """How many of the page's channels make up its image, including alpha."""
    if page.photometric == PHOTOMETRIC.PALETTE:
        return 2
    return 5 if converted_model(page) == "cmyk" and page.extrasamples else 4


def _fractions(page: Any, tag: str) -> Pixels | None:
    if (numbers := page.tags.valueof(tag)) is None:
        return None
    if isinstance(numbers[0], float):
        return np.array(numbers)
    return np.asarray(np.divide(numbers[::2], np.maximum(numbers[1::2], 1)))


def _from_palette(page: Any, samples: Pixels) -> Pixels:
    palette = page.colormap.T
    # Writers store 8-bit colours in the 16-bit entries at one of three scales.
    for scale in (1, 256, 257):
        if not (palette % scale).any() and palette.max() // scale <= 255:
            palette = (palette // scale).astype(np.uint8)
            break
    parts = [palette[samples[..., 0]]]
    if samples.shape[2] > 1:
        parts.append(fill_depth(samples[..., 1:], page.bitspersample))
    if len({part.dtype for part in parts}) > 1:
        parts = [part * np.uint16(257 if part.itemsize == 1 else 1) for part in parts]
    return np.dstack(parts)


def _to_rgb(page: Any, samples: Pixels, notes: list[str]) -> Pixels:
    model = converted_model(page)
    if model == "cmyk":
        return np.dstack([cmyk_to_rgb(samples[..., :4], notes), samples[..., 4:]])
    if model == "lab":
        is_offset = page.photometric == PHOTOMETRIC.ICCLAB
        colors = lab_to_rgb(samples[..., :3], notes, is_offset=is_offset)
        return np.dstack([colors, samples[..., 3:]])
    if model == "ycbcr":
        weights = _fractions(page, "YCbCrCoefficients")
        colors = ycbcr_to_rgb(samples[..., :3], weights, _fractions(page, "ReferenceBlackWhite"))
        return np.dstack([colors, samples[..., 3:]])
    if page.photometric == PHOTOMETRIC.PALETTE:
        return _from_palette(page, samples)
    if page.photometric == PHOTOMETRIC.MINISWHITE and samples.dtype in (np.uint8, np.uint16):
        return np.dstack([~samples[..., :1], samples[..., 1:]])
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        notes.append(
            "The file says that zero is white; its values were not inverted. "
            "Invert Image(path).pixels to compare it with an ordinary image."
        )
    return samples


def _space(page: Any, pixels: Pixels, notes: list[str]) -> ColorSpace | None:
    if page.photometric == PHOTOMETRIC.LOGLUV:
        return space_named("xyz")
    if profile := page.tags.valueof("InterColorProfile"):
        return space_from_profile(bytes(profile), untagged_space(pixels.dtype), notes)
    primaries, white = _fractions(page, "PrimaryChromaticities"), _fractions(page, "WhitePoint")
    if primaries is not None and white is not None and not is_srgb([*primaries, *white]):
        notes.append(f"The PrimaryChromaticities tag was not applied. {SPACE_REMEDY}")
    if "TransferFunction" in page.tags:
        notes.append(f"The TransferFunction tag was not applied. {SPACE_REMEDY}")
    return None


def color_raster(page: Any, samples: Pixels) -> Raster:
    """The page's raster. `samples` holds the channels that `shown_channels` counts."""
    notes: list[str] = []
    pixels = _to_rgb(page, samples, notes)
    extra = page.extrasamples[0] if page.extrasamples else EXTRASAMPLE.UNSPECIFIED
    if pixels.shape[2] % 2 == 0 and extra == EXTRASAMPLE.UNSPECIFIED:
        notes.append("The last channel has no stated meaning, and was read as alpha.")
    space = _space(page, pixels, notes)
    pixels = upright(pixels, page.tags.valueof("Orientation", 1), notes)
    alpha: Alpha = "premultiplied" if extra == EXTRASAMPLE.ASSOCALPHA else "straight"
    return raster_from_samples(pixels, space, notes, alpha)
