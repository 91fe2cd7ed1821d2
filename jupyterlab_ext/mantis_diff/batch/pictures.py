"""The pictures of a verdict. This module loads the planner, so import it only when needed."""

from pathlib import Path
from typing import Any

from ..comparison.model import Comparison
from ..images.arrays import settled
from ..images.formats.writing import write_image
from ..images.image import Image, image_of, raster_of
from ..images.raster import Raster
from ..notes import warnings_held
from ..records import panes
from ..rendering.inputs import InputFinder, declared_names, require_inputs

_REPORT_PANE_SIDE = 400


def comparison_of(images: tuple[Raster, Raster], **settings: Any) -> Comparison:
    a, b = (image_of(settled(raster, copy=False)) for raster in images)
    with warnings_held():  # The verdict already holds these warnings.
        return Comparison(a, b, **settings)


def add_inputs(comparison: Comparison, file_a: Path) -> None:
    """Reads the shader's input layers from A's file, which a verdict's images do not keep."""
    if declared_names(comparison.shader):
        a = Image(file_a)
        found = InputFinder().layers_of(a, comparison.shader, {})
        require_inputs(comparison.shader, found, raster_of(a, copy=False))
        comparison.inputs = {
            name: image_of(x) for name, x in found.items() if isinstance(x, Raster)
        }


def reveal_errors(comparison: Comparison) -> None:
    comparison.scale = panes.revealing_scale(comparison.pair())


def write_diff(path: Path, comparison: Comparison) -> None:
    output = panes.draw_output(comparison.render_settings(), comparison.pair())
    write_image(path, output.pixels, output.space, output.alpha)


def report_pictures(comparison: Comparison) -> dict[str, bytes]:
    """A, B and the output as small PNGs, by title."""
    images = comparison.pair()
    shown = (*panes.image_panes(comparison, images), panes.output_pane(comparison, images))
    titles = [
        f"{side}: {image.layer}" if image and len(image.layers) > 1 else side
        for side, image in zip("AB", images, strict=True)
    ]
    return {
        title: pane.png(_REPORT_PANE_SIDE)
        for title, pane in zip((*titles, panes.output_title(comparison)), shown, strict=True)
    }
