"""Why a pair failed, for the assertion and the command line alike."""

from ..errors import MantisError
from ..images.pairing import pair_both
from ..images.raster import Raster


def causes_of_failure(images: tuple[Raster, Raster]) -> tuple[str, ...]:
    """The sentences of `explain`, if it finds a cause."""
    from ..explaining.explain import explain_pair  # A run that passes never loads it.

    try:
        return tuple(map(str, explain_pair(*pair_both(*images)).causes))
    except (MantisError, MemoryError):  # The verdict is valid without them.
        return ()
