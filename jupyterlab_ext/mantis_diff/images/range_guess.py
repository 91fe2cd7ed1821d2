"""Telling float arrays in 0..255 or -1..1 from those in 0..1, from HDR renders and from normals."""

import math
import re
from typing import NamedTuple

import numpy as np

from .color.space import Floats
from .ranges import takes_pair_range, to_unit
from .raster import DataRange, Raster
from .sample import PATCH_SIDE, sample_of

EIGHT_BIT: DataRange = (0.0, 255.0)
SIGNED: DataRange = (-1.0, 1.0)
FAR_PAST_WHITE = 16
"""Floats above this many times white may be in another range."""

_NOT_COLOR = re.compile("normal|depth|motion|flow|velocity|position|disparity", re.IGNORECASE)
_CLEARLY_NEGATIVE = -0.15
# Noise, and a model's output before it is clipped, go this far past either end of a range.
_OVERSHOOT = {EIGHT_BIT: 0.6, SIGNED: 0.25}


class RangeGuess(NamedTuple):
    data_range: DataRange
    sides: str
    """"a", "b" or "ab"."""
    suits_pair: bool
    """Whether setting `data_range` for the pair would affect exactly these sides."""


def _may_lack_range(image: Raster) -> bool:
    """Whether the image holds floats whose range may have been left out.

    This is true of arrays and TIFFs. Formats such as EXR, and images that are known to be linear,
    hold light.
    """
    if image.pixels.dtype.kind != "f" or image.data_range or image.is_depth_guessed:
        return False
    if _NOT_COLOR.search(image.layer or ""):
        return False
    is_tiff = (image.name or "").lower().endswith((".tif", ".tiff"))
    return not image.space.is_linear or (
        image.space_source == "assumed" and (image.adopts_space or is_tiff)
    )


def _is_suspect(image: Raster) -> bool:
    """A quick test, which is false for most images."""
    values = sample_of(image.pixels)
    is_plain = values.min() > _CLEARLY_NEGATIVE and values.max() < math.inf
    return not is_plain or _looks_eight_bit(values)


def _finite_sample(image: Raster) -> Floats:
    values = to_unit(sample_of(image.pixels), image.black_and_white)
    return np.where(np.isfinite(values), values, 0)


def _fits(values: Floats, data_range: DataRange) -> bool:
    unit, margin = to_unit(values, data_range), _OVERSHOOT[data_range]
    return bool(np.mean(np.abs(unit - 0.5) > 0.5 + margin) < 0.002 and unit.max() < 3)


def _looks_eight_bit(values: Floats) -> bool:
    """Whether the values look like 0..255.

    A render's light is different: it is mostly below a few times white, with a long tail.
    """
    largest = values.max()
    if largest <= FAR_PAST_WHITE:
        return False
    are_steps = largest <= 255 and (values == np.rint(values)).all()
    is_bright = are_steps or (largest > 64 and np.median(values[values > 0]) > 8)
    return bool(is_bright) and _fits(values, EIGHT_BIT)


def _are_unit_vectors(values: Floats) -> bool:
    lengths = np.linalg.norm(values, axis=2)
    return bool(np.count_nonzero(np.abs(lengths - 1) < 0.05) > np.count_nonzero(lengths) / 2)


def _looks_signed(values: Floats) -> bool:
    """Whether the values look like -1..1.

    Noise takes single values of a dark image below 0, but not the means of whole patches.
    """
    if values.min() > _CLEARLY_NEGATIVE or not _fits(values, SIGNED):
        return False
    means = values
    for axis in (0, 1):
        starts = np.arange(0, max(1, means.shape[axis] - PATCH_SIDE + 1), PATCH_SIDE)
        counts = np.diff(starts, append=means.shape[axis])
        means = np.add.reduceat(means, starts, axis) / counts.reshape(-1, *[1] * (2 - axis))
    is_normals = values.shape[2] == 3 and _are_unit_vectors(values)
    is_far_below = np.mean(means < _CLEARLY_NEGATIVE) > 0.02 or np.mean(values < -0.6) > 0.05
    return bool(is_far_below) and not is_normals


def _own_guess(image: Raster, values: Floats) -> DataRange | None:
    # Two channels are more often motion than grey and alpha.
    if not _may_lack_range(image) or image.pixels.shape[2] == 2:
        return None
    return EIGHT_BIT if _looks_eight_bit(values) else SIGNED if _looks_signed(values) else None


def _is_closer_alone(values: Floats, data_range: DataRange, other: Floats) -> bool:
    """Whether the two images' means get closer if only the first is given the range."""
    mean, target = values.mean(), other.mean()
    return bool(abs(to_unit(values, data_range).mean() - target) < abs(mean - target))


def guess_range(a: Raster | None, b: Raster | None) -> RangeGuess | None:
    """The range that A, B or both seem to be in, where none was given."""
    images = {side: image for side, image in (("a", a), ("b", b)) if image}
    if not any(_may_lack_range(image) and _is_suspect(image) for image in images.values()):
        return None
    samples = {side: _finite_sample(image) for side, image in images.items()}
    guesses = {side: _own_guess(image, samples[side]) for side, image in images.items()}
    side = "a" if guesses.get("a") else "b"
    if (guess := guesses.get(side)) is None:
        return None
    other_side = "b" if side == "a" else "a"
    if (other := images.get(other_side)) is None:
        return RangeGuess(guess, side, True)
    if guesses[other_side] == guess:
        return RangeGuess(guess, "ab", True)
    others = samples[other_side]
    if _is_closer_alone(samples[side], guess, others):
        return RangeGuess(guess, side, not takes_pair_range(other))
    # Both are on the same scale. Trust only A's guess, because B may be far off.
    is_shared = side == "a" and _may_lack_range(other) and others.min() * guess[0] >= 0
    return RangeGuess(guess, "ab", True) if is_shared else None
