"""A comparison's warnings as a view shows them, and the button that applies a guessed range."""

from ..errors import MantisError
from ..images.image import absence_of
from ..images.pair_warnings import pair_warnings, range_warning
from ..images.range_guess import guess_range
from ..json_object import JsonObject
from .model import Comparison


def described_warnings(comparison: Comparison) -> list[JsonObject]:
    """The `PairWarning`s of src/widget/host.ts."""
    images = comparison.present_pair()
    warnings = pair_warnings(*images)
    guess = guess_range(*images) if warnings else None
    absences = (absence_of(comparison.image_a), absence_of(comparison.image_b))
    # A missing image is reported in its own pane.
    warnings += [note for note in comparison.frame_notes() if note not in absences]
    ranges = {range_warning(guess): list(guess.data_range)} if guess else {}
    return [{"text": str(text), "data_range": ranges.get(text)} for text in warnings]


def apply_guessed_range(comparison: Comparison) -> None:
    with comparison.step():
        if not (guess := guess_range(*comparison.pair())):
            raise MantisError("The images have changed, and that range no longer fits them.")
        black, white = guess.data_range
        if guess.suits_pair:
            comparison.data_range = (black, white) if black else white
        elif guess.sides == "b" and comparison.selected is not None:
            ranged = comparison.source_of(comparison.image_b, data_range=guess.data_range)
            comparison.candidates = {**comparison.candidates, comparison.selected: ranged}
        else:
            name = f"image_{guess.sides}"
            setattr(
                comparison,
                name,
                comparison.source_of(getattr(comparison, name), data_range=guess.data_range),
            )
