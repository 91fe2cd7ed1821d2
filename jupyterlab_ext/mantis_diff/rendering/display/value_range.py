"""The range of the values in images, ignoring NaN, infinity and any background."""

import math
import weakref
from collections.abc import Iterable
from functools import reduce

import numpy as np

from ...images.color.space import Floats
from ...images.pairing import row_blocks, unit_floats
from ...images.ranges import to_unit
from ...images.raster import Pixels, Raster, color_channels

Range = tuple[float, float]

# The background is looked for on a lattice of at most this many pixels.
_MOST_PIXELS = 2**16
# A renderer's filter blends the background into pixels this far from it.
_BLENDED_PIXELS = 2
# A value other than zero is a background only if at least this fraction of the pixels has it.
_LEAST_SHARE = 0.01
# The smallest gap between a background and the other values, as a multiple of their range.
_ZERO_GAP, _OTHER_GAP = 0.05, 1.0

# The ranges by image id. Each is kept until the image's pixels are freed.
_known: dict[str, Range | None] = {}


def _floats(stored: Pixels) -> Pixels:
    """Converts float16 to float32, because NumPy is slow with float16."""
    return unit_floats(stored) if stored.dtype == np.float16 else stored


def _finite_range(pixels: Pixels, colors: int) -> Range | None:
    low, high = math.inf, -math.inf
    for rows in row_blocks(0, len(pixels), pixels.shape[1], 2**17):
        block = _floats(pixels[rows])
        if block.shape[2] == colors:
            ends = np.array([block.min(), block.max()])
        else:  # Reduce the columns first. Slicing alpha off the whole block would be much slower.
            ends = np.stack([block.min(axis=0), block.max(axis=0)])[..., :colors]
        if not np.isfinite(ends).all():
            ends = block[..., :colors][np.isfinite(block[..., :colors])]
        if ends.size:
            low, high = min(low, float(ends.min())), max(high, float(ends.max()))
    return (low, high) if low <= high else None


def _grown(mask: Pixels, steps: int) -> Pixels:
    for _ in range(steps):
        wider = np.pad(mask, 1)
        mask = mask | wider[2:, 1:-1] | wider[:-2, 1:-1] | wider[1:-1, 2:] | wider[1:-1, :-2]
    return mask


def _lowest(background: float, values: Floats, rings: list[Pixels], span: float) -> float:
    """The low end of the range, given that `background` is the lowest value of all.

    `rings` has three masks: everything but the background, the same without the rim next to the
    background, and the same without a wider rim.
    """
    low, inner, innermost = (float(values[ring].min(initial=np.inf)) for ring in rings)
    if inner < np.inf and inner - low > min((inner - background) / 3, span):
        low, slope = inner, 2 * (innermost - inner)  # The rim is blended with the background.
    else:
        steps = np.diff(np.unique(values[rings[0]]).astype(float))
        slope = 1.5 * float(np.median(steps)) if steps.size else 0
    # If the values approach the background at their usual slope, it is part of the range.
    least_gap = max(slope, span * (_OTHER_GAP if background else _ZERO_GAP))
    return low if low - background > least_gap else background


def _without_background(pixels: Pixels, colors: int, low: float, high: float) -> Range:
    stride = math.ceil(math.sqrt(pixels.shape[0] * pixels.shape[1] / _MOST_PIXELS))
    lattice = pixels[::stride, ::stride]
    planes = [_floats(np.ascontiguousarray(lattice[..., channel])) for channel in range(colors)]
    lows, highs = reduce(np.minimum, planes), reduce(np.maximum, planes)
    at_low, at_high = (
        mask & (end == 0 or np.count_nonzero(mask) >= max(2, _LEAST_SHARE * mask.size))
        for mask, end in ((highs == low, low), (lows == high, high))
    )
    # A few holes in a depth map may all lie between the lattice's points.
    has_low = at_low.any() or (low == 0 and colors == 1)
    if not has_low and not at_high.any():
        return low, high
    background = at_low | at_high
    rest = ~background & np.isfinite(lows) & np.isfinite(highs)
    if not rest.any():
        return low, high
    rim = math.ceil(_BLENDED_PIXELS / stride)
    rings = [rest & ~_grown(background, width) for width in (0, rim, 2 * rim)]
    inner = rings[1] if rings[1].any() else rest
    lows, highs = lows.astype(np.float32), highs.astype(np.float32)
    span = float(highs[inner].max()) - float(lows[inner].min())
    new_low = _lowest(low, lows, rings, span) if has_low else low
    new_high = -_lowest(-high, -highs, rings, span) if at_high.any() else high
    return (new_low, new_high) if new_low < new_high else (low, high)


def _stored_range(image: Raster) -> Range | None:
    if image.id not in _known:
        colors = color_channels(image.pixels.shape[2])
        found = _finite_range(image.pixels, colors)
        _known[image.id] = found and _without_background(image.pixels, colors, *found)
        weakref.finalize(image.pixels, _known.pop, image.id, None)
    return _known[image.id]


def _as_stored_in(a: Raster, image: Raster, ends: Range) -> Range:
    if (image.black_and_white, image.space.curve) == (a.black_and_white, a.space.curve):
        return ends
    light = image.space.to_linear(to_unit(np.array(ends), image.black_and_white))
    black, white = a.black_and_white
    low, high = black + (white - black) * a.space.from_linear(light)
    return float(low), float(high)


def value_range(images: Iterable[Raster]) -> Range | None:
    """The joint range of paired images, in the first image's stored units.

    Returns None if no image has a finite value other than zero.
    """
    first, ranges = None, []
    for image in images:
        first = first or image
        # An image of zeros is all background.
        if (ends := _stored_range(image)) and any(ends):
            ranges.append(_as_stored_in(first, image, ends))
    finite = [end for ends in ranges for end in ends if math.isfinite(end)]
    return (min(finite), max(finite)) if finite else None
