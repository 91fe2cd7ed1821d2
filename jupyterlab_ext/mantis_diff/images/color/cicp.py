"""The colour spaces of ITU-T H.273, whose codes are used by PNG, AVIF and JPEG XL."""

from .primaries import PRIMARIES
from .space import REC709_CURVE, SPACE_REMEDY, SRGB_CURVE, ColorSpace, gamma_curve, space_of

_UNSTATED = 2
_PRIMARIES = {
    **dict.fromkeys((1, _UNSTATED), "srgb"),
    5: "pal",
    6: "ntsc",
    7: "ntsc",
    9: "rec2020",
    10: "xyz",
    11: "dci-p3",
    12: "p3",
}
_CURVES = {
    **dict.fromkeys((1, 6, 14, 15), REC709_CURVE),
    **dict.fromkeys((13, _UNSTATED), SRGB_CURVE),
    4: gamma_curve(2.2),
    5: gamma_curve(2.8),
    8: None,
}
_HDR_CURVES = {16: "PQ", 18: "HLG"}


def space_from_cicp(primaries: int, transfer: int, notes: list[str]) -> ColorSpace:
    if primaries not in _PRIMARIES:
        notes.append(
            f"cICP primaries {primaries} are not supported; sRGB's were used. {SPACE_REMEDY}"
        )
    if transfer not in _CURVES:
        notes.append(
            f"The cICP transfer curve {_HDR_CURVES.get(transfer, transfer)} is not supported; "
            "sRGB's was used. To compare it with an image of another curve, convert it to a "
            "linear EXR, or give both images the same color_space=."
        )
    return space_of(PRIMARIES[_PRIMARIES.get(primaries, "srgb")], _CURVES.get(transfer, SRGB_CURVE))
