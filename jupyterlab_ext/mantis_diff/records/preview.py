"""The still picture that stands in for a widget wherever widgets do not run."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from ..comparison.guessed_range import described_warnings
from ..comparison.model import Comparison
from ..errors import MantisError
from ..images.image import absence_of, image_of
from ..images.raster import Raster
from ..measuring.compare import compare
from ..measuring.registry import definition_of
from ..notes import warnings_held
from .legend import legend_of, range_legend_of
from .panes import Pane, image_panes, output_pane, output_title
from .strip import Caption, strip_of

_SECONDS = 15
# Shorter, because a live view gets its first pixels only after the preview.
_SECONDS_IF_AWAITED = 4
_MOST_WARNINGS = 2

Area = tuple[int, int, int, int]


def _title(side: str, image: Raster, label: str | None) -> str:
    layer = image.layer if image.is_layer_chosen else None
    name = ", ".join(filter(None, (label or image.name, layer)))
    return f"{side}: {name}" if name else side


def _numbers(a: Raster, b: Raster) -> str:
    result = compare(image_of(a), image_of(b), resize=True)
    psnr = f"PSNR {definition_of('psnr').text(result.psnr)}"
    if result.identical:
        return f"{psnr}, identical"
    nonfinite = f", {result.nonfinite:,} not finite" if result.nonfinite else ""
    return f"{psnr}, {result.differing:,} of {result.pixels:,} pixels differ{nonfinite}"


def _in_sight(comparison: Comparison, a: Raster | None) -> Area | None:
    """The left, top, right and bottom of A's pixels within the viewport; None if all are."""
    if a is None or comparison.viewport is None:
        return None
    x, y, width, height = comparison.viewport
    left, top = max(0, math.floor(x)), max(0, math.floor(y))
    right, bottom = min(a.width, math.ceil(x + width)), min(a.height, math.ceil(y + height))
    area = left, top, right, bottom
    return area if left < right and top < bottom and area != (0, 0, a.width, a.height) else None


def _cropped(pane: Pane, area: Area, a: Raster) -> Pane:
    left, top, right, bottom = area
    image = pane.image
    rows = slice(top * image.height // a.height, -(-bottom * image.height // a.height))
    columns = slice(left * image.width // a.width, -(-right * image.width // a.width))
    return replace(pane, image=replace(image, pixels=image.pixels[rows, columns], exact=None))


def _preview(comparison: Comparison, seconds: float) -> dict[str, str]:
    a, b = images = comparison.present_pair()
    sides = zip("AB", images, (None, comparison.selected), strict=True)
    titles = [_title(side, image, label) for side, image, label in sides if image]
    panes, legend = image_panes(comparison, images), range_legend_of(comparison, images)
    captions = [Caption(title, legend) for title in titles]
    facts, lines = [_numbers(a, b)] if a and b else [], []
    if comparison.frames:
        index, names = comparison.frame, comparison.frames
        facts.append(f"Frame {index + 1} of {len(names)}: {names[index]}")
    try:
        if absence := absence_of(comparison.image_a) or absence_of(comparison.image_b):
            raise MantisError(absence)
        output = output_pane(comparison, images, seconds)
        if comparison.mode == "diff":
            panes, captions, lines = [], [], [" · ".join(titles)]
        panes.append(output)
        captions.append(Caption(output_title(comparison), legend_of(comparison)))
    except MantisError as error:
        # Keep only the cause. The remedies after it are meant for callers of `capture`.
        cause = re.split(r"\n|(?<=\.) ", str(error))[0]
        lines.append(f"No output ({output_title(comparison)}): {cause}")
    if a and (area := _in_sight(comparison, a)):
        panes = [_cropped(pane, area, a) for pane in panes]
        facts.append(f"Zoomed to {area[2] - area[0]} x {area[3] - area[1]} at {area[:2]}")
    warnings = [warning["text"] for warning in described_warnings(comparison)]
    lines = list(filter(None, [" · ".join(facts), *lines, *warnings[:_MOST_WARNINGS]]))
    text = "\n".join(filter(None, [" · ".join(title for title, _ in captions), *lines]))
    return {"text/plain": text} | ({"image/png": strip_of(panes, captions, lines)} if panes else {})


def preview(comparison: Comparison, *, is_awaited: bool, heading: str = "") -> dict[str, str]:
    """A picture and its text, as a MIME bundle. If that fails, the bundle has only `heading`."""
    is_blank = not any(comparison.pair())
    if not (is_blank and comparison.preset == type(comparison).preset.default_value):
        with suppress(Exception), warnings_held():
            bundle = _preview(comparison, _SECONDS_IF_AWAITED if is_awaited else _SECONDS)
            return bundle | {"text/plain": f"{heading}\n{bundle['text/plain']}".strip()}
    return {"text/plain": heading}
