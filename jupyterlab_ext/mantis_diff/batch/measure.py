"""Checks that are made before a pair is measured: of the options, and of the sizes."""

from typing import Any

import numpy as np

from ..images.image import image_of, loose_raster_of
from ..images.raster import Raster
from ..measuring.compare import compare
from ..measuring.options import checked_border
from ..measuring.registry import definitions_of
from ..notes import warnings_held


def check_options(
    metrics: Any = (), *, mask: Any = None, region: Any = None, border: Any = 0, **rest: Any
) -> None:
    """Raises an error now for options that `compare` would reject for every pair."""
    definitions_of(metrics)
    checked_border(border)
    pixel = image_of(loose_raster_of(np.zeros((1, 1), np.uint8)))
    with warnings_held():  # Any warning would be about this dummy pixel.
        compare(pixel, pixel, **rest)


def size_mismatch(a: Raster, b: Raster) -> str | None:
    if (a.width, a.height) == (b.width, b.height):
        return None
    return f"the sizes differ: A is {a.width} x {a.height} and B is {b.width} x {b.height}"
