"""Warnings for two images that were probably not read as the user intended."""

from collections.abc import Iterator

import numpy as np

from ..notes import WarningNote, labelled, warnings_in
from .color.space import LINEAR, SRGB, space_named
from .layer_meaning import meaning_of
from .option_error import OptionError
from .range_guess import RangeGuess, guess_range
from .ranges import to_unit
from .raster import Raster
from .sample import sample_of


def _range_argument(guess: RangeGuess) -> str:
    black, white = guess.data_range
    return f"data_range=({black:g}, {white:g})" if black else f"data_range={white:g}"


def range_warning(guess: RangeGuess) -> str:
    subject = "A and B look" if guess.sides == "ab" else f"{guess.sides.upper()} looks"
    argument = _range_argument(guess)
    remedy = argument if guess.suits_pair else f"Image({guess.sides}, {argument})"
    black, white = guess.data_range
    return WarningNote(
        f"{subject} like floats in {black:g}..{white:g}, but black is taken as 0 and white as 1. "
        f'Pass {remedy}, or Image(..., color_space="linear") if the values are light or data.'
    )


def _share_above(image: Raster, value: float) -> float:
    return float(np.mean(np.abs(sample_of(image.pixels)) > np.float64(value)))


def _of_integer_scale(a: Raster, b: Raster) -> Iterator[str]:
    """Warns if the white of an integer image was probably guessed wrongly.

    A guess of 8 bits is seldom wrong, but a guess of 16 bits may depend on a single value.
    """
    white = a.black_and_white[1]
    if a.is_depth_guessed and white > 255 and _share_above(a, white / 16) < 0.01:
        yield WarningNote(
            f"A's integers were measured with {white:.0f} as white, but nearly all are far below "
            "that, so errors look small. Pass data_range= with the value of white, or "
            "data_range=1 for labels."
        )
    is_on_scale_of_a = b.is_depth_guessed and b.black_and_white[1] == white > 1
    if is_on_scale_of_a and _share_above(b, 2 * white) > 0.01:
        yield WarningNote(
            f"B's integers go far past {white:.0f}, which is white in A. Pass data_range= with "
            "the value of white, for the pair or to Image for one image."
        )


def _of_layers(a: Raster, b: Raster) -> Iterator[str]:
    are_chosen = a.is_layer_chosen and b.is_layer_chosen
    if a.layer and b.layer and meaning_of(a.layer) != meaning_of(b.layer) and not are_chosen:
        yield WarningNote(
            f"A is the layer {a.layer!r}, but B is the layer {b.layer!r}. Pass layer= to compare "
            "one layer of both, or name each with Image(path, layer=...)."
        )


def _agree_better_unconverted(a: Raster, b: Raster) -> bool:
    if a.pixels.shape[:2] != b.pixels.shape[:2]:
        return False
    one, other = (to_unit(sample_of(x.pixels), x.black_and_white) * np.ones(3) for x in (a, b))
    with np.errstate(all="ignore"):
        errors = np.abs([other - one, b.space.convert(other, a.space) - one])
    as_stored, converted = errors[:, np.isfinite(errors).all(axis=0)].sum(axis=1)
    return bool(as_stored < converted)


def _can_be_named(image: Raster) -> bool:
    try:
        return space_named(image.space.name) == image.space
    except OptionError:
        return False


def _of_color_tag(a: Raster, b: Raster) -> Iterator[str]:
    """Yields a note if only one image has a colour tag, and the spaces differ.

    Pixels lose their tag when they become an array, and when most tools save them.
    """
    for side, tagged, other_side, other in (("A", a, "B", b), ("B", b, "A", a)):
        usual = LINEAR if tagged.black_and_white == (0, 1) else SRGB
        is_unusual = tagged.space_source == "tag" and tagged.space != usual
        if is_unusual and other.space_source == "assumed" and a.space != b.space:
            if _can_be_named(tagged):
                remedy = f'Image({other_side.lower()}, color_space="{tagged.space.name}")'
            else:
                remedy = f'Image({side.lower()}, color_space="{other.space.name}")'
            kind = WarningNote if _agree_better_unconverted(a, b) else str
            yield kind(
                f"{side} is tagged as {tagged.space.name}, but {other_side} has no tag and was "
                f"taken to be {other.space.name}. If both hold the same kind of values, "
                f"pass {remedy}."
            )


def pair_notes(a: Raster | None, b: Raster | None) -> list[str]:
    """The notes that concern two paired images together. Most of them are `WarningNote`s."""
    guess = guess_range(a, b)
    notes: list[str] = [range_warning(guess)] if guess else []
    if a and b:
        notes += [*_of_integer_scale(a, b), *_of_layers(a, b), *_of_color_tag(a, b)]
    return notes


def pair_warnings(a: Raster | None, b: Raster | None) -> list[str]:
    """The warnings about either of two paired images, and about both."""
    own = [*labelled("A", a.notes if a else ()), *labelled("B", b.notes if b else ())]
    return warnings_in([*own, *pair_notes(a, b)])
