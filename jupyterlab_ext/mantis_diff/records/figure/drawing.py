"""Laying the figure's content out on the page."""

from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ...json_object import JsonObject
from ..legend import colored, end_texts
from .canvas import Canvas, outline
from .content import Content
from .layout import GAP, MARGIN, Box, Layout, lay_out
from .lettering import SIZES, fitted, line_height, size_to_fit
from .scores import ScoreText, with_signs

# Okabe and Ito's palette, which readers with any kind of colour vision can tell apart.
_COLORS = ("#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#0072b2", "#999999")
_DESCENT = 0.25  # As a fraction of a line's height.
_KEY_SIZE = SIZES[2]
_RAMP_HEIGHT, _RAMP_WIDTH = 1.8, 30.0
_KEY_HEIGHT = 2 * line_height(_KEY_SIZE) + _RAMP_HEIGHT


class _Line(NamedTuple):
    """A line of text under the pictures: a title, and a text for each candidate."""

    title: str
    texts: list[tuple[str, bool]]


def _score_lines(
    scores: list[tuple[str, list[ScoreText]]], width: float
) -> tuple[float, list[_Line]]:
    """The font size and the lines. A ratio goes beside its value, or under it if that is tight."""
    lines = [
        _Line(title, [(f"{text.value} {text.relative}".strip(), text.is_best) for text in texts])
        for title, texts in scores
    ]

    def size_of(lines: list[_Line]) -> float:
        texts = [text for line in lines for text, _ in line.texts]
        return size_to_fit(texts, width, is_bold=True) or 0

    if size_of(lines) < SIZES[2]:
        lines = []
        for title, texts in scores:
            lines.append(_Line(title, [(text.value, text.is_best) for text in texts]))
            if any(text.relative for text in texts):
                lines.append(_Line("", [(text.relative, text.is_best) for text in texts]))
    return size_of(lines) or SIZES[-1], lines


def _draw_key(canvas: Canvas, cell: Box, legend: JsonObject, name: str) -> None:
    width, line = min(cell.width - GAP, _RAMP_WIDTH), line_height(_KEY_SIZE)
    top = cell.top + (cell.height - _KEY_HEIGHT) / 2 + line
    ramp = Box(cell.middle - width / 2, top, width, _RAMP_HEIGHT)
    size = min(size_to_fit([legend["label"]], cell.width) or SIZES[-1], _KEY_SIZE)
    canvas.text(ramp.middle, ramp.top - 1.2 * _DESCENT * line, legend["label"], size)
    canvas.picture(
        ramp, colored(np.linspace(legend["min"], legend["max"], 256)[None], legend), name
    )
    low, high = map(with_signs, end_texts(legend))
    size = min(size_to_fit([f"{low}  {high}"], width) or SIZES[-1], _KEY_SIZE)
    canvas.text(ramp.left, ramp.bottom + 0.85 * line, low, size, ha="left")
    canvas.text(ramp.right, ramp.bottom + 0.85 * line, high, size, ha="right")


def _draw_pictures(canvas: Canvas, content: Content, layout: Layout) -> None:
    overview = canvas.picture(layout.overview, content.overview, "overview")
    for index, ((crop, pictures), cells) in enumerate(
        zip(content.crops, layout.cells, strict=False)
    ):
        outline(overview, Box(*crop), _COLORS[index], has_halo=True)
        for name, pixels, cell in zip(content.names, pictures, cells, strict=True):
            axes = canvas.picture(cell, pixels, f"crop {index + 1}: {name}")
            outline(axes, Box(0, 0, crop.width, crop.height), _COLORS[index])
    if content.map_legend:
        *cells, last = layout.cells[-1]
        for name, pixels, cell in zip(content.names, content.maps, cells, strict=False):
            height = cell.width * pixels.shape[0] / pixels.shape[1]
            box = cell._replace(top=cell.top + (cell.height - height) / 2, height=height)
            canvas.picture(box, pixels, f"map: {name}")
        _draw_key(canvas, last, content.map_legend, "key to the maps")


def _layout_of(content: Content) -> Layout:
    aspect, columns = content.overview.shape[1] / content.overview.shape[0], len(content.names)
    rows = [crop.width / crop.height for crop, _ in content.crops]
    if not content.maps:
        return lay_out(aspect, rows, columns)
    # The row of maps must be tall enough for its key.
    width = lay_out(aspect, [*rows, aspect], columns).cells[0][0].width
    return lay_out(aspect, [*rows, min(aspect, width / _KEY_HEIGHT)], columns)


def draw(content: Content) -> Figure:
    layout = _layout_of(content)
    columns, last = layout.cells[0], layout.cells[-1][-1]
    name_size, names = fitted(content.names, last.width)
    score_size, lines = _score_lines(content.scores, last.width)
    name_line, score_line = line_height(name_size), line_height(score_size)
    above = GAP / 2 + name_line * max(map(len, names))
    below = GAP / 2 + max(score_line * len(lines), _KEY_HEIGHT if content.range_legend else 0)
    page = Box(
        -MARGIN, -above - MARGIN, last.right + 2 * MARGIN, above + last.bottom + below + 2 * MARGIN
    )
    canvas = Canvas(page)

    _draw_pictures(canvas, content, layout)
    for cell, name in zip(columns, names, strict=True):
        for index, text in enumerate(reversed(name)):
            canvas.text(cell.middle, -GAP / 2 - (index + _DESCENT) * name_line, text, name_size)
    titles, room = [line.title for line in lines], layout.overview.width
    title_size = min(size_to_fit(titles, room) or SIZES[-1], score_size)
    for index, (title, texts) in enumerate(lines, 1):
        baseline = last.bottom + GAP / 2 + (index - _DESCENT) * score_line
        size = score_size
        if not title:  # A line of ratios is smaller, and close under its values.
            size, baseline = min(size, SIZES[-2]), baseline - _DESCENT * score_line / 2
        canvas.text(layout.overview.right, baseline, title, title_size, ha="right")
        for cell, (text, is_best) in zip(columns, texts, strict=False):
            weight = "bold" if is_best else "normal"
            canvas.text(cell.middle, baseline, text, size, weight=weight)
    if content.range_legend:
        cell = last._replace(top=last.bottom + GAP / 2, height=_KEY_HEIGHT)
        _draw_key(canvas, cell, content.range_legend, "key to the images")
    return canvas.figure
