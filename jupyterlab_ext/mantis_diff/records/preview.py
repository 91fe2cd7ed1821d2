"""The still picture that stands in for a widget wherever widgets do not run."""

import base64
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..errors import MantisError
from ..images.raster import Pixels, Raster
from ..rendering.picture import Pair
from ..rendering.settings import Settings
from .panes import draw_output, png_of
from .thumbnail import fit, thumbnail

# 300 KB once it is base64 in a notebook.
_MOST_BYTES = 220_000
_PANE_SIDE = 320
_LONE_PANE_SIDE = 480
_GAP = 6
_SECONDS = 15
_SECONDS_IF_AWAITED = 4  # A view's first pixels come after the preview.


def _side_by_side(panes: Sequence[Pixels]) -> Pixels:
    height = max(len(pane) for pane in panes)
    width = sum(pane.shape[1] + _GAP for pane in panes) - _GAP
    strip, left = np.zeros((height, width, 4), np.uint8), 0
    for pane in panes:
        place = strip[: len(pane), left : left + pane.shape[1]]
        place[..., :3], place[..., 3] = pane, 255
        left += pane.shape[1] + _GAP
    return strip


def strip_of(images: Pair, output: Raster | None, exposure: float) -> str:
    """A, B and the output side by side, as a base64 PNG."""
    shown = [image for image in (*images, output) if image]
    side: float = _PANE_SIDE if len(shown) > 1 else _LONE_PANE_SIDE
    smalls = {
        image: thumbnail(image, fit(image, side, side), exposure, keeps_peaks=image is output)
        for image in shown
    }
    while True:
        png = png_of(_side_by_side([smalls[x].pixels(*fit(x, side, side)) for x in shown]))
        if len(png) <= _MOST_BYTES:
            return base64.b64encode(png).decode()
        side *= 0.95 * math.sqrt(_MOST_BYTES / len(png))


def preview(settings: Settings, images: Pair, *, is_awaited: bool) -> dict[str, str]:
    """The preview's part of a MIME bundle. It is empty, or lacks the output, rather than fail."""
    if not any(images) and settings.preset == type(settings).preset.default_value:
        return {}
    with suppress(Exception):
        exposure, output = settings.exposure, None
        with suppress(MantisError):
            chosen = settings._render_settings()
            timeout = _SECONDS_IF_AWAITED if is_awaited else _SECONDS
            output = draw_output(chosen, images, in_floats=exposure != 0, timeout=timeout)
        if output and settings.mode == "diff":
            images = (None, None)
        if output or any(images):
            return {"image/png": strip_of(images, output, exposure)}
    return {}
