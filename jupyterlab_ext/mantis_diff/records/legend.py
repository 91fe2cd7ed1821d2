"""Legends for a shader's colour map, and for a range of values."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..images.raster import Pixels, Raster
from ..rendering import planner, rules
from ..rendering.settings import Settings
from .look import image_look
from .markup import png_tag, verbatim

_RAMP_WIDTH, _RAMP_HEIGHT = 120, 10


def legend_of(settings: Settings) -> dict[str, Any] | None:
    """The `Legend` of src/shader/legend.ts."""
    legend: dict[str, Any] | None = planner.call("legendOf", settings.shader, settings.scale)
    return legend


def range_legend_of(settings: Settings, images: Sequence[Raster | None]) -> dict[str, Any] | None:
    """The `Legend` of the images, if `display` shows them as data."""
    look = image_look(settings, images)
    legend: dict[str, Any] | None = look["range"] and planner.call(
        "rangeLegend", look["range"], look["exposure"]
    )
    return legend


def legend_html(settings: Settings) -> str:
    """The shader's legend as HTML, or an empty string if it has none."""
    return ramp_html(legend_of(settings))


def range_legend_html(settings: Settings, images: Sequence[Raster | None]) -> str:
    """The images' legend as HTML, or an empty string if they are shown as colour."""
    return ramp_html(range_legend_of(settings, images))


def colored(values: Pixels, legend: dict[str, Any]) -> Pixels:
    """The legend's 8-bit colour for each value, along a new last axis. NaN is grey."""
    stops = np.array([rules.color(color)[:3] for color in legend["colors"]])
    places = np.linspace(legend["min"], legend["max"], len(stops))
    colors = np.stack([np.interp(values, places, channel) for channel in stops.T], axis=-1)
    return np.asarray(np.rint(255 * np.nan_to_num(colors, nan=0.5)), np.uint8)


def end_texts(legend: dict[str, Any]) -> list[str]:
    return [f"{legend[end]:.{legend.get('digits', 3)}g}" for end in ("min", "max")]


def ramp_html(legend: dict[str, Any] | None) -> str:
    """A legend as HTML. Its ramp is a PNG, since notebooks may strip a CSS gradient."""
    if legend is None:
        return ""
    row = colored(np.linspace(legend["min"], legend["max"], _RAMP_WIDTH), legend)
    ramp = np.tile(row, (_RAMP_HEIGHT, 1, 1))
    tag = png_tag(encode_image(ramp, SRGB, "png"), "to")
    low, high = end_texts(legend)
    return f"{low} {tag} {high} &ensp;{verbatim(legend['label'])}"
