"""The public `compare`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import ImageError
from ..images.arrays import with_rounding_note
from ..images.pair_options import PairOptions
from ..images.pair_warnings import pair_notes
from ..images.pairing import pair_both
from ..images.range_guess import FAR_PAST_WHITE
from ..images.ranges import RangeOption
from ..images.raster import Raster
from ..notes import WarningNote, labelled, warn_about
from .area import select
from .blocks import check_sizes, same_size
from .conventions import by_convention
from .definition import Score
from .measured_pair import MeasuredPair
from .method import method_notes, method_of
from .metrics import Metrics, metrics_from
from .options import Options
from .registry import MetricChoices, builtin_metrics, definitions_of
from .tally import Tally
from .tone_curves import through_curve

_LAX_THRESHOLD = WarningNote(
    "The threshold lets any difference through, since white is 1. Two 8-bit steps are 2/255."
)


def operands(a: Any, b: Any, options: PairOptions) -> tuple[Raster, Raster]:
    for side, source in (("A", a), ("B", b)):
        if source is None:
            raise ImageError(f"Image {side} is missing. A comparison needs both images.")
    first, second = options.loose_raster(a), options.loose_raster(b)
    # Two float64 images are measured as they are: rounding could make them equal.
    if first.pixels.dtype != second.pixels.dtype:
        first, second = with_rounding_note(first), with_rounding_note(second)
    return pair_both(first, second)


def _notes(a: Raster, b: Raster, tally: Tally) -> tuple[str, ...]:
    notes = [*labelled("A", a.notes), *labelled("B", b.notes), *pair_notes(a, b)]
    if not same_size(a, b):
        notes.append(f"B was stretched from {b.width} x {b.height} to {a.width} x {a.height}.")
    if a.space != b.space:
        notes.append(f"B was converted from {b.space.name} to {a.space.name}.")
    if {a.alpha, b.alpha} == {"straight", "premultiplied"}:
        notes.append(f"B was converted from {b.alpha} to {a.alpha} alpha.")
    are_bounded = {image.black_and_white != (0, 1) for image in (a, b)}
    largest = tally.largest / tally.scale
    if len(are_bounded) == 2 and a.space == b.space and FAR_PAST_WHITE < largest < math.inf:
        notes.append("The float image goes far past white, which is 1.0. Does it need data_range=?")
    if are_bounded == {True} and tally.threshold >= 1:
        notes.append(_LAX_THRESHOLD)
    if not tally.has_difference:  # Only then might a user think that the whole files are equal.
        notes += [
            f"{side}: Of its {len(image.layers)} layers, only {image.layer!r} was compared."
            for side, image in (("A", a), ("B", b))
            if len(image.layers) > 1
        ]
    if tally.nonfinite:
        notes.append("NaN and infinite samples were left out of the means.")
    return tuple(notes)


def _as_measured(stored: MeasuredPair) -> MeasuredPair:
    a, b = (through_curve(image, stored.options.tonemap) for image in (stored.a, stored.b))
    a, b = by_convention(a, b, stored.options.convention)
    is_unchanged = a is stored.a and b is stored.b
    return stored if is_unchanged else replace(stored, a=a, b=b, source=stored)


def _with_whole_map(score: Score, border: int) -> Score:
    """Pads the map's border with NaN, so that positions in the map match positions in A."""
    if score.map is None or not border:
        return score
    return score._replace(map=np.pad(score.map, border, constant_values=np.nan))


def compare(
    a: Any,
    b: Any,
    *,
    metrics: MetricChoices = (),
    threshold: float = 0,
    mask: Any = None,
    region: Sequence[int] | None = None,
    resize: bool = False,
    layer: str | None = None,
    data_range: RangeOption = None,
    convention: str = "stored",
    border: int = 0,
    tonemap: str | None = None,
    epsilon: float = 0.01,
    ppd: float = 67.0206,
) -> Metrics:
    """Measures how the test image `b` differs from the reference `a`.

    Args:
        a, b: anything that `Image` accepts. B is converted to A's colour space.
        metrics: more metrics to measure, as names such as "ssim" or as `Metric` objects.
        threshold: a pixel is `differing` if a channel is off by more than this; white is 1.
        mask: an H x W array or an image, true where pixels count.
        region: the (x, y, width, height) in which pixels count.
        resize: stretch B to A's size. Without it, unequal sizes are an error.
        layer: the layer to read from both files. It has no effect on an array.
        data_range: the value of white, or (black, white), for each image that is not uint8.
        convention: the values to measure: "stored", "srgb8", "y" (as super-resolution papers do)
            or "splatting" (as Gaussian splatting papers do).
        border: how many pixels to cut from each side first.
        tonemap: a tone curve for linear images: "reinhard", "aces" or "agx". It is applied before
            the convention.
        epsilon: added to a^2 in the denominator of relmse.
        ppd: FLIP's pixels per degree of visual angle.

    Raises:
        ImageError: an image cannot be read, the sizes differ, or an option is not valid.
    """
    wanted = definitions_of(metrics)
    options = Options.checked(
        threshold=threshold,
        epsilon=epsilon,
        ppd=ppd,
        convention=convention,
        border=border,
        tonemap=tonemap,
    )
    a, b = operands(a, b, PairOptions.checked(layer, data_range))
    check_sizes(a, b, resize)
    stored = MeasuredPair(a, b, select(a, region, mask, options.border), options)
    if stored.area.is_empty():
        raise ImageError("The mask leaves no pixels to compare. Make it true where pixels count.")
    pair = _as_measured(stored)
    # The requested metrics go first, so that one that rejects the images does so before any long
    # work.
    always = (metric for metric in builtin_metrics().values() if metric.is_always_measured)
    scores = {metric.name: metric.measure(pair) for metric in (*wanted, *always)}
    notes = [note for score in scores.values() for note in score.notes]
    result = metrics_from(
        dict.fromkeys(builtin_metrics())
        | {name: _with_whole_map(score, options.border) for name, score in scores.items()},
        pixels=pair.tally.pixels,
        max_abs_at=pair.tally.largest_at,
        notes=(*_notes(a, b, stored.tally), *method_notes(pair), *notes),
        method=method_of(pair, scores.values()),
    )
    warn_about(result.notes)
    return result
