"""Measuring a pair where unequal sizes are a finding, and not a mistake."""

from typing import Any

from ..images.image import image_of, loose_raster_of
from ..images.raster import Raster
from ..measuring.compare import compare
from ..measuring.registry import definitions_of


def check_options(metrics: Any = (), *, mask: Any = None, region: Any = None, **rest: Any) -> None:
    """Raises now for options of `compare` that would be refused for every pair."""
    definitions_of(metrics)
    pixel = image_of(loose_raster_of([[0.0]]))
    compare(pixel, pixel, **rest)


def size_mismatch(a: Raster, b: Raster) -> str | None:
    if (a.width, a.height) == (b.width, b.height):
        return None
    return f"the sizes differ: A is {a.width} x {a.height} and B is {b.width} x {b.height}"
