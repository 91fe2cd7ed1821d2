"""The steps of src/plan/display/steps.ts, and the tone curves that are made of them."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...images.color.space import LINEAR, Floats, decode_curve
from ...json_object import JsonObject
from .. import planner


def _polynomial(coefficients: Sequence[float], x: Floats) -> Floats:
    result = np.full_like(x, coefficients[0])
    for coefficient in coefficients[1:]:
        result *= x
        result += coefficient
    return result


def _apply(step: JsonObject, color: Floats) -> Floats:
    match step["kind"]:
        case "matrix":
            matrix = np.array(step["matrix"], color.dtype).reshape(3, 3)
            color = (color.reshape(-1, 3) @ matrix.T).reshape(color.shape)
            color += step["offset"]
        case "clamp":
            color = color.clip(step["low"], step["high"])
        case "log2":
            color = np.log2(color)
        case "power":
            color = color ** step["exponent"]
        case "ratio":
            color = _polynomial(step["above"], color) / _polynomial(step["below"], color)
        case "encode":
            color = LINEAR.with_curve(tuple(step["curve"])).from_linear(color)
        case "decode":
            color = decode_curve(tuple(step["curve"]), color)
        case "ramp":
            stops = np.array(step["colors"])
            places = np.linspace(0, 1, len(stops))
            channels = [np.interp(color[..., 0], places, channel) for channel in stops.T]
            color = np.stack(channels, axis=-1).astype(color.dtype)
        case unknown:
            raise ValueError(f"There is no display step {unknown!r}.")
    return color


def apply_steps(steps: Iterable[JsonObject], color: Floats) -> Floats:
    """Applies the steps to `color`, which has R, G and B on its last axis.

    The input is not modified, and the result has the same dtype.
    """
    with np.errstate(all="ignore"):
        for step in steps:
            color = _apply(step, color)
    return color


def tonemap_names() -> tuple[str, ...]:
    return tuple(planner.constant("TONEMAPS"))


def tonemapped(light: Floats, name: str) -> Floats:
    """Linear sRGB through a tone curve, to linear sRGB within 0..1. NaN stays NaN."""
    return apply_steps(planner.constant("TONEMAPS")[name]["steps"], light)
