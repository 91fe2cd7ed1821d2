"""The colour space that a camera records in EXIF, in place of a profile."""

from typing import Any

from ..color.primaries import PRIMARIES
from ..color.space import ADOBE_CURVE, ColorSpace, space_of

_INTEROPERABILITY = 0xA005
_INDEX = 1


def exif_space(exif: Any) -> ColorSpace | None:
    """Adobe RGB if the `PIL.Image.Exif` says so, or None. EXIF's only other space is sRGB."""
    try:
        is_adobe = exif.get_ifd(_INTEROPERABILITY).get(_INDEX) == "R03"
    except KeyError:
        return None
    return space_of(PRIMARIES["adobe-rgb"], ADOBE_CURVE) if is_adobe else None
