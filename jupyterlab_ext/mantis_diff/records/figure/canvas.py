"""Drawing on a matplotlib figure in millimetres, so that it can go into a paper as it is."""

import io
import math
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke

from ...images.raster import Pixels
from .layout import Box
from .lettering import MM_PER_INCH, families

_DPI = 300
_SCREEN_DPI = 144
_LINE_POINTS, _HALO_POINTS = 1.0, 1.6
# Some PDF viewers smooth every image. Repeating pixels up to this density keeps them sharp there.
_PIXELS_PER_MM = 12
# matplotlib reads these when it saves. By default it turns SVG text into outlines, and uses Type 3
# fonts in PDF, which publishers refuse.
_SAVING: Any = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}


class PaperFigure(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(_SAVING):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """Without this, a notebook shows a figure only after pyplot has drawn one."""
        file = io.BytesIO()
        self.savefig(file, format="png", dpi=2 * _SCREEN_DPI)
        return file.getvalue(), {"width": round(self.get_figwidth() * _SCREEN_DPI)}


class Canvas:
    def __init__(self, page: Box) -> None:
        self._page = page
        size = (page.width / MM_PER_INCH, page.height / MM_PER_INCH)
        self.figure = PaperFigure(size, _DPI, facecolor="white")
        self.figure.set_layout_engine("none")

    def _place(self, x: float, y: float) -> tuple[float, float]:
        page = self._page
        return (x - page.left) / page.width, (page.bottom - y) / page.height

    def picture(self, box: Box, pixels: Pixels, label: str) -> Axes:
        """Draws a picture, unfiltered in PDF and SVG. Its axes count pixels from the top left."""
        size = (box.width / self._page.width, box.height / self._page.height)
        axes = self.figure.add_axes((*self._place(box.left, box.bottom), *size), label=label)
        extent = (0, pixels.shape[1], pixels.shape[0], 0)
        times = math.ceil(_PIXELS_PER_MM * box.width / pixels.shape[1])
        pixels = pixels.repeat(times, axis=0).repeat(times, axis=1)
        axes.imshow(pixels, interpolation="none", aspect="auto", origin="upper", extent=extent)
        axes.set_axis_off()
        return axes

    def text(self, x: float, baseline: float, text: str, size: float, **style: Any) -> None:
        style = {"ha": "center", "va": "baseline", "color": "black", "weight": "normal", **style}
        place = self._place(x, baseline)
        self.figure.text(
            *place, text, size=size, family=families(), parse_math=False, usetex=False, **style
        )


def outline(axes: Axes, box: Box, color: str, *, has_halo: bool = False) -> None:
    """`box` is in the axes' pixels. A halo keeps the line visible on a picture of its colour."""
    corner = (box.left, box.top)
    style: Any = {"fill": False, "linewidth": _LINE_POINTS, "joinstyle": "miter", "clip_on": False}
    if has_halo:
        style["path_effects"] = [withStroke(linewidth=_HALO_POINTS, foreground="black")]
    axes.add_artist(Rectangle(corner, box.width, box.height, edgecolor=color, **style))
