"""Sets of primaries, each held as the matrix from its linear light to linear sRGB."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Primaries = tuple[float, ...]
"""Nine numbers, row by row."""

_D65 = (0.3127, 0.3290)
_ACES_WHITE = (0.32168, 0.33767)
ICC_WHITE = np.array([0.9642, 1.0, 0.8249])
_BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)
# The x and y of red, green, blue and white.
_CHROMATICITIES = {
    "srgb": (0.64, 0.33, 0.30, 0.60, 0.15, 0.06, *_D65),
    "p3": (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *_D65),
    "dci-p3": (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.314, 0.351),
    "rec2020": (0.708, 0.292, 0.170, 0.797, 0.131, 0.046, *_D65),
    "adobe-rgb": (0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *_D65),
    "pal": (0.64, 0.33, 0.29, 0.60, 0.15, 0.06, *_D65),
    "ntsc": (0.63, 0.34, 0.31, 0.595, 0.155, 0.07, *_D65),
    "ap0": (0.7347, 0.2653, 0.0, 1.0, 0.0001, -0.077, *_ACES_WHITE),
    "ap1": (0.713, 0.293, 0.165, 0.830, 0.128, 0.044, *_ACES_WHITE),
    "xyz": (1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1 / 3, 1 / 3),
}
# Different vendors' profiles of one space differ by up to this much. The two most similar spaces
# differ by twenty times as much.
_SNAP = 2e-3


def _to_xyz(chromaticities: Sequence[float]) -> Matrix:
    x, y = np.reshape(chromaticities, (4, 2)).T
    xyz = np.stack([x, y, 1 - x - y])
    return np.asarray(xyz[:, :3] * np.linalg.solve(xyz[:, :3], xyz[:, 3] / y[3]))


_SRGB_TO_XYZ = _to_xyz(_CHROMATICITIES["srgb"])


def _xyz_to_srgb(white: Matrix) -> Matrix:
    """The matrix from XYZ to linear sRGB. It adapts `white` by the Bradford transform."""
    gains = (_BRADFORD @ _SRGB_TO_XYZ.sum(axis=1)) / (_BRADFORD @ white)
    return np.asarray(np.linalg.solve(_BRADFORD @ _SRGB_TO_XYZ, gains[:, None] * _BRADFORD))


def _to_srgb(chromaticities: Sequence[float]) -> Matrix:
    to_xyz = _to_xyz(chromaticities)
    # XYZ values are absolute. Their equal-energy white is not an illuminant, so do not adapt it.
    if np.abs(to_xyz - np.eye(3)).max() < _SNAP:
        return np.asarray(np.linalg.inv(_SRGB_TO_XYZ))
    return _xyz_to_srgb(to_xyz.sum(axis=1)) @ to_xyz


def _flatten(matrix: Matrix) -> Primaries:
    # Rounding drops the last bits, which vary by machine. Adding zero turns -0.0 into 0.0.
    return tuple(round(value, 12) + 0.0 for value in matrix.ravel().tolist())


PRIMARIES = {name: _flatten(_to_srgb(xy)) for name, xy in _CHROMATICITIES.items()}


def as_matrix(primaries: Primaries) -> Matrix:
    return np.array(primaries).reshape(3, 3)


def primaries_name(primaries: Primaries) -> str | None:
    return next((name for name, known in PRIMARIES.items() if known == primaries), None)


def _snap(to_srgb: Matrix) -> Primaries:
    if not np.isfinite(to_srgb).all() or abs(np.linalg.det(to_srgb)) < 1e-4:
        raise ValueError("its primaries do not form a colour space")
    for known in PRIMARIES.values():
        if np.abs(to_srgb - as_matrix(known)).max() < _SNAP:
            return known
    return _flatten(to_srgb)


def from_chromaticities(chromaticities: Sequence[float]) -> Primaries:
    """The primaries with these chromaticities. Raises ValueError if they are degenerate."""
    with np.errstate(all="ignore"):
        return _snap(_to_srgb(chromaticities))


def is_srgb(chromaticities: Sequence[float]) -> bool:
    try:
        return from_chromaticities(chromaticities) == PRIMARIES["srgb"]
    except ValueError:
        return False


def to_chromaticities(primaries: Primaries) -> tuple[float, ...]:
    if name := primaries_name(primaries):
        return _CHROMATICITIES[name]
    to_xyz = _SRGB_TO_XYZ @ as_matrix(primaries)
    xyz = np.column_stack([to_xyz, to_xyz.sum(axis=1)])
    return tuple((xyz[:2] / xyz.sum(axis=0)).T.ravel().tolist())


def from_colorants(colorants: Matrix) -> Primaries:
    """The primaries of ICC's D50 colorants, one per column. Raises ValueError if degenerate."""
    return _snap(_xyz_to_srgb(ICC_WHITE) @ colorants)


def to_colorants(primaries: Primaries) -> Matrix:
    return np.asarray(np.linalg.solve(_xyz_to_srgb(ICC_WHITE), as_matrix(primaries)))
