"""What a user must be told about a comparison's frames."""

from collections.abc import Iterator, Sequence

from ..frames.sequence import pairs_by_name, skipped_in
from ..images.image import absence_of
from ..notes import WarningNote
from .lineup import Lineup
from .reading import Place, Values, sources_in

LAST_IMAGE_KEPT = "The last picture that could be read is shown."
_MOST_NAMES = 3


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(f'"{name}"' for name in names[:_MOST_NAMES]) + more


def title_of(place: Place) -> str:
    trait, name = place
    return trait[-1].upper() if name is None else f'The candidate "{name}"'


def pairing_notes(values: Values) -> Iterator[str]:
    """Yields notes on frames that have no partner, and on files that were skipped."""
    lineup: Lineup = values["_lineup"]
    # Candidates come last, so a candidate that is also B is called by its own name.
    titles = {lineup.sequence_of(x): title_of(place) for place, x in sources_in(values).items()}
    by_name = sum(map(pairs_by_name, lineup.sequences)) > 1
    for sequence in lineup.sequences:
        title = titles.get(sequence)
        if title and len(sequence) < len(lineup.rows):
            missing = [row.name for row in lineup.rows if sequence not in row.frames]
            rule = (
                "Folders pair by name; pass globs to pair them by position."
                if by_name and pairs_by_name(sequence)
                else "These pair by position; pass folders to pair them by name."
            )
            count = f"{len(missing)} of the {len(lineup.rows)} frames"
            yield WarningNote(f"{title} lacks {count}: {some_of(missing)}. {rule}")
        if title and (skipped := skipped_in(sequence)):
            yield f"{title}: {some_of(skipped)} cannot be read as images, and were left out."


def unreadable_notes(lineup: Lineup) -> Iterator[str]:
    """Yields a warning for each current frame that cannot be read."""
    for image, shown in lineup.shown.items():
        if shown.reading and shown.reading.problem:
            kept = "" if absence_of(image) else f" {LAST_IMAGE_KEPT}"
            yield WarningNote(shown.reading.problem + kept)
