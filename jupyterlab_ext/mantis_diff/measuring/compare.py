"""The public `compare`."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

from ..errors import ImageError
from ..images.arrays import with_rounding_note
from ..images.option_error import OptionError
from ..images.pair_options import PairOptions
from ..images.pair_warnings import pair_notes
from ..images.pairing import pair_both
from ..images.plain import plain
from ..images.ranges import RangeOption
from ..images.raster import Raster
from ..notes import WarningNote, labelled, warn_about
from .area import select
from .blocks import check_sizes, same_size
from .measured_pair import MeasuredPair
from .metrics import Metrics, metrics_from
from .registry import MetricChoices, builtin_metrics, definitions_of
from .tally import Tally

_FAR_PAST_WHITE = 16
_LAX_THRESHOLD = WarningNote(
    "The threshold lets any difference through, since white is 1. Two 8-bit steps are 2/255."
)


def _number(option: str, value: object, *, may_be_zero: bool = False) -> float:
    value = plain(value)
    number = float(value) if isinstance(value, Real) else math.nan
    if not 0 <= number < math.inf or (number == 0 and not may_be_zero):
        rule = f"it must be a finite number {'from 0 up' if may_be_zero else 'above 0'}"
        raise OptionError(option, value, rule)
    return number


def _operands(a: Any, b: Any, options: PairOptions) -> tuple[Raster, Raster]:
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
    if len(are_bounded) == 2 and a.space == b.space and _FAR_PAST_WHITE < largest < math.inf:
        notes.append("The float image goes far past white, which is 1.0. Does it need data_range=?")
    if are_bounded == {True} and tally.threshold >= 1:
        notes.append(_LAX_THRESHOLD)
    if not tally.has_difference:  # Else nobody would take the files for equal.
        notes += [
            f"{side}: Of its {len(image.layers)} layers, only {image.layer!r} was compared."
            for side, image in (("A", a), ("B", b))
            if len(image.layers) > 1
        ]
    if tally.nonfinite:
        notes.append("NaN and infinite samples were left out of the means.")
    return tuple(notes)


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
    epsilon: float = 0.01,
    ppd: float = 67.0206,
) -> Metrics:
    """Measures how the test image `b` differs from the reference `a`.

    Args:
        a, b: anything that `Image` takes. B is brought into A's colour space.
        metrics: names such as "ssim" or "flip", beyond the metrics that are always measured.
        threshold: a pixel is `differing` if a channel is off by more than this; white is 1.
        mask: an H x W array or an image, true where pixels count.
        region: the (x, y, width, height) in which pixels count.
        resize: stretch B to A's size, where unequal sizes would be an error.
        layer: the layer to read of both files. An array is taken as it is.
        data_range: the value of white, or (black, white), for each image that is not uint8.
        epsilon: added to a^2 in the denominator of relmse.
        ppd: FLIP's pixels per degree of visual angle.

    Raises:
        ImageError: an image cannot be read, the sizes differ, or an option breaks its rule.
    """
    wanted = definitions_of(metrics)
    threshold = _number("threshold", threshold, may_be_zero=True)
    epsilon, ppd = _number("epsilon", epsilon), _number("ppd", ppd)
    a, b = _operands(a, b, PairOptions.checked(layer, data_range))
    check_sizes(a, b, resize)
    pair = MeasuredPair(a, b, select(a, region, mask), threshold, epsilon, ppd)
    if pair.area.is_empty():
        raise ImageError("The mask leaves no pixels to compare. Make it true where pixels count.")
    # The wanted ones first, so that an image beyond the adapter is refused before any long work.
    always = (metric for metric in builtin_metrics().values() if metric.is_always_measured)
    scores = {metric.name: metric.measure(pair) for metric in (*wanted, *always)}
    notes = [note for score in scores.values() for note in score.notes]
    result = metrics_from(
        dict.fromkeys(builtin_metrics()) | scores,
        pixels=pair.tally.pixels,
        max_abs_at=pair.tally.largest_at,
        notes=(*_notes(a, b, pair.tally), *notes),
    )
    warn_about(result.notes)
    return result
