"""The public `compare`."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ..errors import ImageError
from ..images.arrays import at_depth_of, settled, with_rounding_note
from ..images.image import loose_raster_of
from ..images.option_error import OptionError
from ..images.pairing import pair_both
from ..images.plain import plain
from ..images.raster import Raster
from .area import MeasuredArea, select
from .blocks import blocks, check_sizes, same_size
from .metrics import Metrics
from .tally import Tally

OPTIONAL_METRICS = ("relmse", "smape", "ssim", "flip")
_ALWAYS = (
    *("psnr", "mae", "mse", "rmse", "max_abs"),
    *("alpha_max_abs", "differing", "nonfinite", "identical"),
)
# Pixels. Past this, subtracting in float32 halves the time, and its roundings cancel in the means.
_LARGE = 1_000_000
_FAR_PAST_WHITE = 16
LAX_THRESHOLD_NOTE = (
    "The threshold lets any difference through, since white is 1. Two 8-bit steps are 2/255."
)
_HDR_FLIP_NOTE = "flip is HDR-FLIP, since A holds linear floats."


def wanted_metrics(metrics: str | Iterable[str] | None) -> set[str]:
    names = [metrics] if isinstance(metrics, str) else metrics or ()
    wanted = {str(name).lower() for name in names} if isinstance(names, Iterable) else None
    if wanted is None or wanted - {*OPTIONAL_METRICS, *_ALWAYS}:
        rule = f"choose from {', '.join(OPTIONAL_METRICS)}; the others are always measured"
        raise OptionError("metrics", metrics, rule)
    return wanted


def _number(option: str, value: object, *, may_be_zero: bool = False) -> float:
    value = plain(value)
    number = float(value) if isinstance(value, Real) else math.nan
    if not 0 <= number < math.inf or (number == 0 and not may_be_zero):
        rule = f"it must be a finite number {'from 0 up' if may_be_zero else 'above 0'}"
        raise OptionError(option, value, rule)
    return number


def _operands(a: Any, b: Any) -> tuple[Raster, Raster]:
    for side, source in (("A", a), ("B", b)):
        if source is None:
            raise ImageError(f"Image {side} is missing. A comparison needs both images.")
    first, second = loose_raster_of(a), loose_raster_of(b)
    # Two float64 images are measured as they are: rounding could make them equal.
    if first.pixels.dtype != second.pixels.dtype:
        first, second = with_rounding_note(first), with_rounding_note(second)
    if first.is_depth_guessed and second.is_depth_guessed:
        first, second = at_depth_of(first, second), at_depth_of(second, first)
    return pair_both(first, second)


def _notes(a: Raster, b: Raster, tally: Tally) -> tuple[str, ...]:
    notes = [f"A: {note}" for note in a.notes] + [f"B: {note}" for note in b.notes]
    if not same_size(a, b):
        notes.append(f"B was stretched from {b.width} x {b.height} to {a.width} x {a.height}.")
    if a.space != b.space:
        notes.append(f"B was converted from {b.space.name} to {a.space.name}.")
    if {a.alpha, b.alpha} == {"straight", "premultiplied"}:
        notes.append(f"B was converted from {b.alpha} to {a.alpha} alpha.")
    kinds = {a.pixels.dtype.kind, b.pixels.dtype.kind}
    if len(kinds) == 2 and a.space == b.space and _FAR_PAST_WHITE < tally.largest < math.inf:
        notes.append("The float image goes far past white, which is 1.0. Does it need dividing?")
    if kinds == {"u"} and tally.threshold >= 1:
        notes.append(LAX_THRESHOLD_NOTE)
    if not (tally.largest or tally.largest_alpha):  # Else nobody would take the files for equal.
        notes += [
            f"{side}: Of its {len(image.layers)} layers, only {image.layer!r} was compared."
            for side, image in (("A", a), ("B", b))
            if len(image.layers) > 1
        ]
    if tally.nonfinite:
        notes.append("NaN and infinite samples were left out of the means.")
    return tuple(notes)


def _pixel_metrics(a: Raster, b: Raster, tally: Tally) -> Metrics:
    mse = tally.mean(tally.squared, tally.scale**2)
    return Metrics(
        identical=same_size(a, b) and tally.largest == 0 and tally.largest_alpha == 0,
        differing=tally.differing,
        pixels=tally.pixels,
        psnr=0.0 - 10 * math.log10(mse) if mse else math.inf,
        mae=tally.mean(tally.absolute, tally.scale),
        mse=mse,
        rmse=math.sqrt(mse),
        max_abs=tally.largest / tally.scale,
        max_abs_at=tally.largest_at,
        alpha_max_abs=tally.largest_alpha / tally.scale,
        nonfinite=tally.nonfinite,
        relmse=None if tally.relmse_epsilon is None else tally.mean(tally.relative),
        smape=tally.mean(tally.symmetric) if tally.wants_smape else None,
        notes=_notes(a, b, tally),
    )


def _windowed(
    a: Raster, b: Raster, selection: MeasuredArea, wanted: set[str], ppd: float
) -> dict[str, Any]:
    """The fields of `Metrics` that the renderer gives."""
    if not wanted & {"ssim", "flip"}:
        return {}
    from .windowed import flip, ssim  # They load the renderer.

    a, b, counted = settled(a, copy=False), settled(b, copy=False), selection.over(a)
    fields: dict[str, Any] = {}
    if "ssim" in wanted:
        fields["ssim"], fields["ssim_map"] = ssim(a, b, counted)
    if "flip" in wanted:
        fields["flip"], fields["flip_map"] = flip(a, b, counted, ppd)
    return fields


def compare(
    a: Any,
    b: Any,
    *,
    metrics: str | Iterable[str] = (),
    threshold: float = 0,
    mask: Any = None,
    region: Sequence[int] | None = None,
    resize: bool = False,
    epsilon: float = 0.01,
    ppd: float = 67.0206,
) -> Metrics:
    """Measures how the test image `b` differs from the reference `a`.

    Args:
        a, b: anything that `Image` takes. B is brought into A's colour space.
        metrics: any of "relmse", "smape", "ssim" and "flip". The others are always measured.
        threshold: a pixel is `differing` if a channel is off by more than this; white is 1.
        mask: an H x W array or an image, true where pixels count.
        region: the (x, y, width, height) in which pixels count.
        resize: stretch B to A's size, where unequal sizes would be an error.
        epsilon: added to a^2 in the denominator of relmse.
        ppd: FLIP's pixels per degree of visual angle.

    Raises:
        ImageError: an image cannot be read, the sizes differ, or an option breaks its rule.
    """
    wanted = wanted_metrics(metrics)
    threshold = _number("threshold", threshold, may_be_zero=True)
    epsilon, ppd = _number("epsilon", epsilon), _number("ppd", ppd)
    a, b = _operands(a, b)
    check_sizes(a, b, resize)
    selection = select(a, region, mask)
    # First, so that an image beyond the adapter is refused before any long work.
    windowed = _windowed(a, b, selection, wanted, ppd)
    tally = Tally(
        threshold,
        relmse_epsilon=epsilon if "relmse" in wanted else None,
        wants_smape="smape" in wanted,
        in_float32=not threshold and a.width * a.height > _LARGE,
    )
    with np.errstate(all="ignore"):
        for block in blocks(a, b, selection):
            tally.add(block)
    if not tally.pixels:
        raise ImageError("The mask leaves no pixels to compare. Make it true where pixels count.")
    result = _pixel_metrics(a, b, tally)
    is_hdr = "flip" in wanted and a.pixels.dtype.kind == "f" and a.space.is_linear
    notes = (*result.notes, _HDR_FLIP_NOTE) if is_hdr else result.notes
    return replace(result, notes=notes, **windowed)
