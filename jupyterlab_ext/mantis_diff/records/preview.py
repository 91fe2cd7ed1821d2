"""The still picture that stands in for a widget wherever widgets do not run."""

import base64
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..comparison.model import Comparison
from ..errors import MantisError
from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..images.raster import Pixels
from .checkerboard import on_checkerboard
from .panes import Pane, input_panes, output_pane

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


def strip_of(panes: Sequence[Pane]) -> str:
    """The panes side by side, as a base64 PNG."""
    side: float = _PANE_SIDE if len(panes) > 1 else _LONE_PANE_SIDE
    reduced = [(pane, pane.reduced(side)) for pane in panes]
    while True:
        strip = _side_by_side(
            [on_checkerboard(small.resized(*pane.size(side)).painted()) for pane, small in reduced]
        )
        png = encode_image(strip, SRGB, "png")
        if len(png) <= _MOST_BYTES:
            return base64.b64encode(png).decode()
        side *= 0.95 * math.sqrt(_MOST_BYTES / len(png))


def preview(comparison: Comparison, *, is_awaited: bool) -> dict[str, str]:
    """The preview's part of a MIME bundle. It is empty, or lacks the output, rather than fail."""
    images = comparison.pair()
    if not any(images) and comparison.preset == type(comparison).preset.default_value:
        return {}
    with suppress(Exception):
        panes = input_panes(comparison, images)
        with suppress(MantisError):
            output = output_pane(
                comparison, images, _SECONDS_IF_AWAITED if is_awaited else _SECONDS
            )
            panes = [output] if comparison.mode == "diff" else [*panes, output]
        if panes:
            return {"image/png": strip_of(panes)}
    return {}
