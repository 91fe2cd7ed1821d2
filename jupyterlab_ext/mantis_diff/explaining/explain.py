"""The public `explain`."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..images.arrays import settled
from ..images.color.space import Floats
from ..images.image import image_of
from ..images.pair_options import PairOptions
from ..images.pair_warnings import pair_notes
from ..images.ranges import RangeOption
from ..images.raster import Raster
from ..measuring.blocks import same_size
from ..measuring.compare import compare, operands
from ..measuring.metrics import Metrics
from ..measuring.registry import definition_of
from ..notes import labelled, warn_about, warnings_held
from .causes import Cause, Explanation
from .diagnosis import diagnose
from .undoing import undo_in_turn
from .values import ValuePair, stored_like

_NO_CAUSE = (
    "No plain mistake explains most of the difference. "
    "It may be noise, blur, compression or different content."
)


def _measured(a: Raster, b: Raster) -> Metrics:
    with warnings_held():
        return compare(image_of(a), image_of(b))


def _outcome(subject: str, before: Metrics | None, after: Metrics) -> str:
    """A sentence that says what the error would be without `subject`."""
    if after.identical:
        return f"Without {subject}, the images would be identical."
    if before and after.nonfinite < before.nonfinite and before.psnr == math.inf:
        return f"Without {subject}, no finite value would differ."
    text = definition_of("psnr").text
    instead = f" instead of {text(before.psnr)}" if before else ""
    return f"Without {subject}, PSNR would be {text(after.psnr)}{instead}."


def _with_outcomes(before: Metrics | None, undone: list[tuple[Cause, Metrics]]) -> list[Cause]:
    """Adds an outcome to each cause: the result of undoing it and all the causes before it."""
    causes = []
    for count, (cause, after) in enumerate(undone, 1):
        subject = {1: "that", 2: "both"}.get(count, f"all {count}")
        outcome = _outcome(subject, before, after)
        if count < len(undone) and before and after.psnr < before.psnr:
            outcome = "Undoing it helps only together with the next cause."
        causes.append(replace(cause, sentence=f"{cause.sentence} {outcome}"))
    return causes


def _like(b: Raster, values: Floats) -> Raster:
    pixels = stored_like(b, values)
    pixels.flags.writeable = False
    name = f"{b.name or 'B'}, corrected"
    return Raster(
        pixels, b.space, b.alpha, name=name, data_range=b.data_range, space_source="option"
    )


def _without_cause(b: Raster, sentence: str) -> Explanation:
    return Explanation([], image_of(settled(b, copy=b.is_array)), (sentence,))


def explain_pair(a: Raster, b: Raster) -> Explanation:
    """`explain` for images that are already paired."""
    before = _measured(a, b) if same_size(a, b) else None
    if before and before.identical:
        return _without_cause(b, "The images are identical.")
    if not before and (a.width, a.height) != (b.height, b.width):
        sizes = f"A is {a.width} x {a.height} and B is {b.width} x {b.height}"
        return _without_cause(b, f"The sizes differ, and no rotation explains that: {sizes}.")
    undone, corrected = [], b
    with np.errstate(all="ignore"):
        diagnosis = diagnose(ValuePair.of(a, b))
        for cause, values in undo_in_turn(diagnosis) if diagnosis else ():
            corrected = _like(b, values)
            undone.append((cause, _measured(a, corrected)))
    causes = _with_outcomes(before, undone)
    if not causes:
        return _without_cause(b, _NO_CAUSE)
    return Explanation(causes, image_of(corrected), tuple(map(str, causes)))


def explain(
    a: Any, b: Any, *, layer: str | None = None, data_range: RangeOption = None
) -> Explanation:
    """Looks for common mistakes that turn the reference `a` into the test image `b`.

    A cause is reported only if undoing it removes most of the error. The result prints as
    sentences. Its `causes` each have a `kind` and a `value`, and its `corrected` is B with the
    causes undone.

    Args:
        a, b: anything that `Image` accepts.
        layer: the layer to read from both files. It has no effect on an array.
        data_range: the value of white, or (black, white), for each image that is not uint8.

    Raises:
        ImageError: an image cannot be read, or an option is not valid.
    """
    a, b = operands(a, b, PairOptions.checked(layer, data_range))
    explanation = explain_pair(a, b)
    warn_about([*labelled("A", a.notes), *labelled("B", b.notes), *pair_notes(a, b)])
    return explanation
