"""Describes how the metrics were computed."""

from collections.abc import Iterable

from ..notes import WarningNote
from .conventions import encoding_notes
from .definition import Score
from .measured_pair import MeasuredPair

_NOTHING_LINEAR = (
    "tonemap was not applied, since neither image is linear. Leave it out, or say that an image is "
    'linear with Image(source, color_space="linear").'
)


def _toned_sides(pair: MeasuredPair) -> list[str]:
    images = {"the reference": pair.stored.a, "the test image": pair.stored.b}
    return [
        side for side, image in images.items() if pair.options.tonemap and image.space.is_linear
    ]


def _values(pair: MeasuredPair) -> str:
    options = pair.options
    text = options.convention.values
    if not options.convention.is_8_bit:
        text += f" ({pair.a.space.name})"
    if sides := _toned_sides(pair):
        text += f", after the {options.tonemap} tone curve"
        text += f" on {sides[0]}" if len(sides) == 1 else ""
    if options.border:
        text += f", with a border of {options.border} px cut from each side"
    return text


def _pixels(pair: MeasuredPair) -> str:
    area, border = pair.area, pair.options.border
    width, height = area.columns.stop - area.columns.start, area.rows.stop - area.rows.start
    is_whole = (width, height) == (pair.a.width - 2 * border, pair.a.height - 2 * border)
    place = f"({area.columns.start}, {area.rows.start})"
    region = "" if is_whole else f", in the {width} x {height} region at {place}"
    return region + (
        "" if area.mask is None else f", on the {pair.tally.pixels:,} pixels of a mask"
    )


def method_of(pair: MeasuredPair, scores: Iterable[Score]) -> str:
    """One sentence that describes the method, for use in a paper."""
    opening = f"Metrics were computed with MantisDiff on {_values(pair)}{_pixels(pair)}"
    return "; ".join([opening, *(score.method for score in scores if score.method)]) + "."


def method_notes(pair: MeasuredPair) -> list[str]:
    """Notes for metrics that were not computed in the default way. They are printed with them."""
    options, stored = pair.options, pair.stored
    notes: list[str] = []
    if options.tonemap and not _toned_sides(pair):
        notes.append(WarningNote(_NOTHING_LINEAR))
    if stored is not pair or options.border:
        notes.append(f"Measured on {_values(pair)}.")
    if not options.tonemap:  # A user who names a tone curve knows that the images are linear.
        notes += encoding_notes(stored.a, stored.b, options.convention)
    if stored.tally.has_difference and not pair.tally.has_difference:
        notes.append("The stored values differ, though the measured ones do not.")
    return notes
