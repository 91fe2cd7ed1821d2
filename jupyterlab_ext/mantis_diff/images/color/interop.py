"""The IDs of the Color Interop Forum, as in an EXR's colorInteropID: "lin_ap1_scene"."""

from .primaries import PRIMARIES
from .space import ADOBE_CURVE, SRGB_CURVE, ColorSpace, gamma_curve, space_of

_CURVES = {
    "lin": None,
    "srgb": SRGB_CURVE,
    "srgbe": SRGB_CURVE,
    **{f"g{tenths}": gamma_curve(tenths / 10) for tenths in (18, 22, 24, 26)},
}
_PRIMARIES = {
    "rec709": "srgb",
    "p3d65": "p3",
    "rec2020": "rec2020",
    "adobergb": "adobe-rgb",
    "ap0": "ap0",
    "ap1": "ap1",
    "ciexyzd65": "xyz",
}


def space_from_interop_id(id: str) -> ColorSpace | None:
    """The colour space that the ID names, or None if it is not supported."""
    curve, _, rest = id.rpartition(":")[2].partition("_")
    primaries, _, state = rest.partition("_")
    if curve not in _CURVES or primaries not in _PRIMARIES or state not in ("scene", "display"):
        return None
    is_adobe = (curve, primaries) == ("g22", "adobergb")
    return space_of(PRIMARIES[_PRIMARIES[primaries]], ADOBE_CURVE if is_adobe else _CURVES[curve])
