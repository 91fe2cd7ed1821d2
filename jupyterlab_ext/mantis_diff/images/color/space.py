"""A colour space: a set of primaries and a transfer curve."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..option_error import OptionError
from .primaries import PRIMARIES, Primaries, as_matrix, primaries_name

Floats = NDArray[Any]
Curve = tuple[float, ...]
"""ICC's (g, a, b, c, d, e, f): light is (a x + b)^g + e from d up, and c x + f below."""

SRGB_CURVE: Curve = (2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045, 0.0, 0.0)
REC709_CURVE: Curve = (1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081, 0.0, 0.0)
ADOBE_CURVE: Curve = (2.1992, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0)

SPACE_REMEDY = "Pass color_space= to Image to say what the values mean."
"""The last sentence of each note about a colour tag that was not applied."""


def gamma_curve(gamma: float) -> Curve:
    return (gamma, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0)


def decode_curve(curve: Curve | None, stored: Floats) -> Floats:
    """Converts stored values to light. The curve is mirrored below zero, and never clamps."""
    if curve is None:
        return stored
    g, a, b, c, d, e, f = curve
    x = np.abs(stored)
    with np.errstate(all="ignore"):
        light = np.where(x >= d, np.maximum(a * x + b, 0) ** g + e, c * x + f)
    return np.where(stored < 0, -light, light)


@dataclass(frozen=True)
class ColorSpace:
    """Two spaces with the same numbers are equal, whatever their names."""

    name: str = field(compare=False)
    to_srgb: Primaries
    curve: Curve | None

    @property
    def is_linear(self) -> bool:
        return self.curve is None

    def describe(self) -> dict[str, Any]:
        """The `ColorSpace` of src/plan/job.ts."""
        curve = None if self.curve is None else list(self.curve)
        return {"name": self.name, "to_srgb": list(self.to_srgb), "curve": curve}

    @classmethod
    def from_description(cls, description: Mapping[str, Any]) -> "ColorSpace":
        """The inverse of `describe`. Raises ImageError for anything else."""
        try:
            to_srgb = tuple(map(float, description["to_srgb"]))
            stored = description["curve"]
            curve = None if stored is None else tuple(map(float, stored))
            g, a, *_ = numbers = curve or SRGB_CURVE
            finite = len(numbers) == 7 and np.isfinite(to_srgb + numbers).all()
            if finite and curve != () and min(g, a) > 0 and np.linalg.det(as_matrix(to_srgb)):
                return cls(str(description["name"]), to_srgb, curve)
        except (KeyError, TypeError, ValueError):
            pass
        raise OptionError("space", description, "it needs a name, a 3 x 3 matrix and a curve")

    def with_curve(self, curve: Curve | None) -> "ColorSpace":
        return space_of(self.to_srgb, curve)

    def to_linear(self, stored: Floats) -> Floats:
        return decode_curve(self.curve, stored)

    def from_linear(self, light: Floats) -> Floats:
        if self.curve is None:
            return light
        g, a, b, c, d, e, f = self.curve
        y = np.abs(light)
        with np.errstate(all="ignore"):
            stored = (np.maximum(y - e, 0) ** (1 / g) - b) / a
            if c > 0:
                stored = np.where(y < c * d + f, (y - f) / c, stored)
        return np.where(light < 0, -stored, stored)

    def convert(self, stored: Floats, target: "ColorSpace") -> Floats:
        """Converts RGB values (the last axis) to `target`. An equal space changes no value."""
        if self == target:
            return stored
        light = self.to_linear(stored)
        if self.to_srgb != target.to_srgb:
            matrix = np.linalg.solve(as_matrix(target.to_srgb), as_matrix(self.to_srgb))
            with np.errstate(all="ignore"):
                light = light @ matrix.T.astype(light.dtype)
        return target.from_linear(light)


SRGB = ColorSpace("srgb", PRIMARIES["srgb"], SRGB_CURVE)
LINEAR = ColorSpace("linear", PRIMARIES["srgb"], None)
_NAMED = (
    SRGB,
    LINEAR,
    ColorSpace("display-p3", PRIMARIES["p3"], SRGB_CURVE),
    ColorSpace("linear-p3", PRIMARIES["p3"], None),
    ColorSpace("linear-rec2020", PRIMARIES["rec2020"], None),
    ColorSpace("aces2065-1", PRIMARIES["ap0"], None),
    ColorSpace("acescg", PRIMARIES["ap1"], None),
    ColorSpace("xyz", PRIMARIES["xyz"], None),
)


def space_of(primaries: Primaries, curve: Curve | None) -> ColorSpace:
    """The named space with these numbers, or else a new one whose name describes them."""
    if curve is None:
        shape = "linear"
    elif curve == gamma_curve(curve[0]):
        shape = f"gamma {curve[0]:.3g}"
    else:
        shape = {SRGB_CURVE: "sRGB", REC709_CURVE: "Rec. 709"}.get(curve, "custom") + " curve"
    name = f"{primaries_name(primaries) or 'custom'} primaries, {shape}"
    space = ColorSpace(name, primaries, curve)
    return next((named for named in _NAMED if named == space), space)


def space_named(name: str | ColorSpace) -> ColorSpace:
    if isinstance(name, ColorSpace):
        return name
    for space in _NAMED:
        if space.name == str(name).lower():
            return space
    raise OptionError("color_space", name, f"use one of {', '.join(s.name for s in _NAMED)}")


def untagged_space(dtype: np.dtype[Any]) -> ColorSpace:
    return LINEAR if dtype.kind == "f" else SRGB
