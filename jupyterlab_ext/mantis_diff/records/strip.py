"""Panes side by side in one small PNG, with their captions drawn in."""

import base64
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..images.raster import Pixels
from ..json_object import JsonObject
from .checkerboard import on_checkerboard
from .legend import colored, end_texts
from .panes import Pane

# 300 KB once it is base64 in a notebook.
_MOST_BYTES = 220_000
_PANE_SIDE = 320
_LONE_PANE_SIDE = 480
_LEAST_WIDTH = 360
"""The smallest width of a strip with captions, so that they fit even if the image is narrow."""
_GAP = 6
_LINE = 18
_MOST_LINES = 3
_RAMP = (64, 8)
# The captions have their own background, because the notebook's may be light or dark.
_GROUND, _INK = (38, 40, 44, 255), (236, 238, 240, 255)
_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "segoeui.ttf")


class Caption(NamedTuple):
    title: str
    legend: JsonObject | None = None


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """A system font if there is one, because Pillow's own font has few non-English letters."""
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, 12)
    return ImageFont.load_default(13)


def _fits(text: str, width: float) -> bool:
    return _font().getlength(text) <= width


def _shortened(text: str, width: float) -> str:
    """Cuts text from the middle until it fits.

    The names of related files often differ at the end.
    """
    whole = text = " ".join(text.split())
    kept = min(len(whole), int(width) // 2)
    while kept > 0 and not (len(text) < width and _fits(text, width)):
        text = f"{whole[: kept // 2]}…{whole[len(whole) - kept // 2 :]}"
        kept -= 2
    return text


def _wrapped(text: str, width: float) -> list[str]:
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".lstrip()
        if lines[-1] and len(lines) < _MOST_LINES and not _fits(longer, width):
            lines.append(word)
        else:
            lines[-1] = longer
    return [_shortened(line, width) for line in lines]


def _write(band: Image.Image, left: float, line: int, text: str) -> float:
    """Draws the text, and returns the x at which the next word would start."""
    ImageDraw.Draw(band).text((left, 4 + line * _LINE), text, _INK, _font())
    return left + _font().getlength(text) + _GAP


def _draw_legend(band: Image.Image, left: int, right: int, legend: JsonObject) -> None:
    low, high = end_texts(legend)
    start = round(_write(band, left, 1, low))
    colors = colored(np.linspace(legend["min"], legend["max"], _RAMP[0]), legend)
    band.paste(Image.fromarray(np.tile(colors, (_RAMP[1], 1, 1))), (start, _LINE + 7))
    end = _write(band, start + _RAMP[0] + _GAP, 1, high)
    _write(band, end, 1, _shortened(legend["label"], right - end))


def _band(columns: Sequence[int], captions: Sequence[Caption], lines: Sequence[str]) -> Pixels:
    width = sum(columns) + _GAP * (len(columns) - 1)
    rows = [row for line in lines for row in _wrapped(line, width - 2 * _GAP)]
    above = 1 + any(caption.legend for caption in captions)
    band = Image.new("RGBA", (width, (above + len(rows)) * _LINE + 5), _GROUND)
    left = 0
    for column, (title, legend) in zip(columns, captions, strict=True):
        _write(band, left + _GAP, 0, _shortened(title, column - 2 * _GAP))
        if legend:
            _draw_legend(band, left + _GAP, left + column, legend)
        left += column + _GAP
    for index, row in enumerate(rows):
        _write(band, _GAP, above + index, row)
    return np.asarray(band)


def _side_by_side(panes: Sequence[Pixels], columns: Sequence[int]) -> Pixels:
    width = sum(columns) + _GAP * (len(columns) - 1)
    strip, left = np.zeros((max(map(len, panes)), width, 4), np.uint8), 0
    for pane, column in zip(panes, columns, strict=True):
        place = strip[: len(pane), left : left + pane.shape[1]]
        place[..., :3], place[..., 3] = pane, 255
        left += column + _GAP
    return strip


def strip_of(
    panes: Sequence[Pane], captions: Sequence[Caption] = (), lines: Sequence[str] = ()
) -> str:
    """The strip as a base64 PNG.

    Give a caption for every pane or for none. `lines` are drawn under the captions.
    """
    side: float = _PANE_SIDE if len(panes) > 1 else _LONE_PANE_SIDE
    reduced = [(pane, pane.reduced(side)) for pane in panes]
    least = _LEAST_WIDTH // min(len(panes), 2) if captions else 0
    while True:
        shown = [on_checkerboard(x.resized(*pane.size(side)).painted()) for pane, x in reduced]
        columns = [max(pane.shape[1], least) for pane in shown]
        strip = _side_by_side(shown, columns)
        if captions:
            strip = np.concatenate([strip, _band(columns, captions, lines)])
        png = encode_image(strip, SRGB, "png")
        if len(png) <= _MOST_BYTES:
            return base64.b64encode(png).decode()
        side *= 0.95 * math.sqrt(_MOST_BYTES / len(png))
