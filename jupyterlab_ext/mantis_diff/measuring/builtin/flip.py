"""FLIP (Andersson and others, 2020 and 2021).

It measures how visible the difference is to someone who flips between the two images.
"""

from ...images.color.space import SRGB
from ...images.raster import Raster
from ..colors import light_of
from ..definition import Map, MetricDefinition, Score
from ..measured_pair import MeasuredPair
from ..windows import rendered

_HDR_NOTE = "flip is HDR-FLIP, since A holds linear floats."
# In pixels. A software adapter is faster than NumPy, but for smaller images it takes longer to
# start than it saves.
_SOFTWARE_FROM = 1 << 17


def _holds_light(image: Raster) -> bool:
    return image.pixels.dtype.kind == "f" and image.space.is_linear


def _map(pair: MeasuredPair, is_hdr: bool) -> Map:
    a, b = pair.cut
    if not rendered.prefers_adapter(a, _SOFTWARE_FROM):
        from ..windows.flip import flip_map  # It loads the planner.

        first, second = (light_of(colors, a.space) for colors in pair.colors)
        return flip_map(first, second, pair.options.ppd, is_hdr)
    if _holds_light(a) and not is_hdr:  # The renderer would treat any such image as HDR.
        a, b = (Raster(a.space.convert(colors, SRGB), SRGB) for colors in pair.colors)
    return rendered.rendered_map("flip", a, b, pair.options.ppd)


def _flip(pair: MeasuredPair) -> Score:
    is_hdr = _holds_light(pair.a) and not pair.options.tonemap
    values = _map(pair, is_hdr)
    method = f"FLIP is {'HDR' if is_hdr else 'LDR'}-FLIP at {pair.options.ppd:g} pixels per degree"
    return Score(pair.mean_of_map(values), values, (_HDR_NOTE,) if is_hdr else (), method)


METRICS = (
    MetricDefinition(
        name="flip",
        title="FLIP",
        description="How visible the difference is, from 0 to 1",
        measure=_flip,
        bounds=(0, 1),
        position=20,
    ),
)
