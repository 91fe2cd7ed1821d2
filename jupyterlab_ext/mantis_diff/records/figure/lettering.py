"""Making text fit its column: first smaller, and then on more lines."""

import re
from collections.abc import Sequence

from matplotlib import rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

MM_PER_INCH = 25.4
MM_PER_POINT = MM_PER_INCH / 72
SIZES = (8.0, 7.5, 7.0, 6.5, 6.0)
"""The font sizes in points, with the preferred one first."""
LINE_SPACING = 1.25


def families() -> list[str]:
    """The user's font, and matplotlib's own for the arrows that it may lack."""
    return [*rcParams["font.family"], "DejaVu Sans"]


def line_height(size: float) -> float:
    return LINE_SPACING * size * MM_PER_POINT


def width_of(text: str, size: float, *, is_bold: bool = False) -> float:
    font = FontProperties(family=families(), size=size, weight="bold" if is_bold else "normal")
    width, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return float(width) * MM_PER_POINT


def size_to_fit(texts: Sequence[str], width: float, *, is_bold: bool = False) -> float | None:
    """The largest size at which each text is at most `width` mm wide."""
    widest = max(width_of(text, 1, is_bold=is_bold) for text in texts)
    return next((size for size in SIZES if size * widest <= width), None)


def _words(text: str) -> list[str]:
    """Splits the text at the places where a line may break."""
    return re.split(r"(?<=[\s_/-])(?=\S)", text)


def _wrapped(text: str, size: float, width: float) -> list[str]:
    lines = [""]
    for word in _words(text):
        is_too_long = width_of(word.rstrip(), size) > width
        for piece in word if is_too_long else [word]:
            if lines[-1] and width_of((lines[-1] + piece).rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]


def _balanced(text: str, size: float, width: float) -> list[str]:
    """Wraps the text into as few lines as fit `width`, with lengths as equal as possible."""
    lines, longest_word = _wrapped(text, size, width), max(width_of(w, size) for w in _words(text))
    while len(lines) > 1 and (width := 0.9 * width) > longest_word:
        if len(narrower := _wrapped(text, size, width)) > len(lines):
            break
        lines = narrower
    return lines


def fitted(texts: Sequence[str], width: float) -> tuple[float, list[list[str]]]:
    """One size for all the texts, and the lines of each."""
    texts = [" ".join(text.splitlines()) for text in texts]
    if size := size_to_fit(texts, width):
        return size, [[text] for text in texts]
    words = [word.rstrip() for text in texts for word in _words(text)]
    size = min(size_to_fit(words, width) or SIZES[-1], SIZES[2])
    return size, [_balanced(text, size, width) for text in texts]
