"""SSIM and FLIP: the renderer computes each map (src/plan/maps), and its mean is taken here."""

import math

import numpy as np
from numpy.typing import NDArray

from ..images.raster import Raster
from ..rendering.picture import describe
from ..rendering.renderer import renderer
from .area import Flags

Map = NDArray[np.float32]

# Seconds. These passes always end, but a large HDR pair keeps a software adapter busy for minutes.
_TIMEOUT = 3600.0
# Nearer to an edge than this, SSIM's window reaches outside the image.
_SSIM_MARGIN = 5


def _map(metric: str, a: Raster, b: Raster, ppd: float | None = None) -> Map:
    job = {"kind": "map", **describe((a, b)), "metric": metric, "ppd": ppd}
    return renderer.run(job, (a, b), _TIMEOUT)[..., 0]


def _mean(values: Map, counted: Flags | None) -> float:
    """Over the counted pixels that have a value; NaN if there are none."""
    kept = ~np.isnan(values)
    if counted is not None:
        kept &= counted
    count = np.count_nonzero(kept)
    if not count:
        return math.nan
    return float(values.sum(dtype=np.float64, where=count == kept.size or kept) / count)


def ssim(a: Raster, b: Raster, counted: Flags | None) -> tuple[float, Map]:
    """The mean leaves the margin out, as scikit-image's does, unless nothing else counts."""
    values = _map("ssim", a, b)
    inner = (slice(_SSIM_MARGIN, -_SSIM_MARGIN),) * 2
    mean = _mean(values[inner], None if counted is None else counted[inner])
    return _mean(values, counted) if math.isnan(mean) else mean, values


def flip(a: Raster, b: Raster, counted: Flags | None, ppd: float) -> tuple[float, Map]:
    values = _map("flip", a, b, ppd)
    return _mean(values, counted), values
