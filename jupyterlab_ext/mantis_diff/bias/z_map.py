"""A bias test as a notebook shows it: the scene, the map of z, and the sentences."""

from collections.abc import Sequence

import numpy as np

from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..images.raster import Pixels, Raster
from ..records.legend import colored, ramp_html
from ..records.markup import picture_row, png_tag, verbatim
from ..records.panes import image_panes
from ..rendering import planner
from ..rendering.settings import Settings
from .tile_tests import TileTests

_SIDE = 384
# Each outline is white with black inside it, so that it is visible on any colour.
_OUTLINES = ((3, 0), (2, 255))


def _tile_numbers(edges: Pixels, length: int) -> Pixels:
    """Which tile each pixel of the map lies in, along one side."""
    middles = (np.arange(length) + 0.5) * edges[-1] / length
    return np.asarray(np.searchsorted(edges, middles, "right") - 1, np.intp)


def _at_size(tiles: Pixels, test: TileTests, size: tuple[int, int]) -> Pixels:
    rows, columns = map(_tile_numbers, test.tiling, size[::-1])
    return np.asarray(tiles[rows[:, None], columns])


def _is_near_edge(numbers: Pixels, depth: int) -> Pixels:
    around = np.pad(numbers, depth, constant_values=-1)
    middle, before, after = slice(depth, -depth), slice(-2 * depth), slice(2 * depth, None)
    places = ((before, middle), (after, middle), (middle, before), (middle, after))
    return np.asarray(np.any([around[place] != numbers for place in places], axis=0))


def z_picture(
    tests: Sequence[TileTests], legend: dict[str, object], size: tuple[int, int]
) -> Pixels:
    """Colours each small tile by its largest z, and outlines rejected tiles of every size."""
    z = tests[0].z
    largest = np.take_along_axis(z, np.abs(z).argmax(-1)[..., None], -1)[..., 0]
    picture = _at_size(colored(largest, legend), tests[0], size)
    for test in tests:
        rejected = test.rejected
        numbers = np.where(rejected, np.arange(rejected.size).reshape(rejected.shape), -1)
        numbers = _at_size(numbers, test, size)
        for depth, color in _OUTLINES:
            picture[(numbers >= 0) & _is_near_edge(numbers, depth)] = color
    return picture


def result_html(lines: Sequence[str], tests: Sequence[TileTests], first: Raster) -> str:
    end = min(round(tests[0].critical), 20)
    declared = f"// @legend diverging 0 {end} z; B is darker or brighter"
    legend = planner.call("legendOf", declared, 1)
    [scene] = image_panes(Settings(), [first])
    z_png = encode_image(z_picture(tests, legend, scene.size(_SIDE)), SRGB, "png")
    titles = ("A's first run", "The bias in standard errors, with rejected tiles outlined")
    rows = (titles, map(png_tag, (scene.png(_SIDE), z_png), titles), ("", ramp_html(legend)))
    table = "".join(picture_row("td", row) for row in rows)
    verdict, *rest = map(verbatim, lines)
    text = f"<p><strong>{verdict}</strong><br>{'<br>'.join(rest)}</p>"
    return f'<div>{text}<table style="margin:0">{table}</table></div>'
