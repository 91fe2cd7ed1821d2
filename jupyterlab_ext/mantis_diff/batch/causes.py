"""Explains why a pair failed, for both the assertion and the command line."""

from ..errors import MantisError
from ..images.pairing import pair_both
from ..images.raster import Raster


def causes_of_failure(images: tuple[Raster, Raster]) -> tuple[str, ...]:
    """The sentence for each cause that `explain` finds."""
    # Imported here, because a run that passes does not need it.
    from ..explaining.explain import explain_pair

    try:
        return tuple(map(str, explain_pair(*pair_both(*images)).causes))
    except (MantisError, MemoryError):  # The verdict is valid without them.
        return ()
