"""The key to a colour-mapped shader's colours."""

from typing import Any

import numpy as np

from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..rendering import planner, rules
from ..rendering.settings import Settings
from .markup import png_tag, verbatim

_RAMP_WIDTH, _RAMP_HEIGHT = 120, 10


def legend_of(settings: Settings) -> dict[str, Any] | None:
    """The `Legend` of src/shader/legend.ts."""
    legend: dict[str, Any] | None = planner.call("legendOf", settings.shader, settings.scale)
    return legend


def legend_html(settings: Settings) -> str:
    """Empty if the shader has none. The ramp is a picture, since a CSS gradient is stripped."""
    if (legend := legend_of(settings)) is None:
        return ""
    stops = np.array([rules.color(color)[:3] for color in legend["colors"]])
    places = np.linspace(0, len(stops) - 1, _RAMP_WIDTH)
    row = np.stack([np.interp(places, range(len(stops)), channel) for channel in stops.T], axis=-1)
    ramp = np.tile(np.rint(255 * row).astype(np.uint8), (_RAMP_HEIGHT, 1, 1))
    tag = png_tag(encode_image(ramp, SRGB, "png"), "to")
    return f"{legend['min']:.3g} {tag} {legend['max']:.3g} &ensp;{verbatim(legend['label'])}"
