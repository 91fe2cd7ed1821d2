"""The maps that the renderer computes (src/plan/maps), and when it is the faster way."""

import math
from contextlib import suppress

from ...errors import NoRendererError
from ...images.arrays import settled
from ...images.raster import Raster
from ..definition import Map

# Seconds. These passes always end, but a large HDR pair keeps a software adapter busy for minutes.
_TIMEOUT = 3600.0


def prefers_adapter(image: Raster, software_from: float = math.inf) -> bool:
    """A real GPU takes all that fits on it; a software one, images of so many pixels or more."""
    # Here and below, the imports load what most metrics never need.
    from ...rendering.adapter import has_real_gpu
    from ...rendering.renderer import renderer

    if image.width * image.height < software_from and not has_real_gpu():
        return False
    with suppress(NoRendererError):
        longest = renderer.adapter()["limits"]["maxTextureDimension2D"]
        return bool(max(image.width, image.height) <= longest)
    return False


def rendered_map(metric: str, a: Raster, b: Raster, ppd: float | None = None) -> Map:
    from ...rendering.picture import describe
    from ...rendering.renderer import renderer

    a, b = settled(a, copy=False), settled(b, copy=False)
    job = {"kind": "map", **describe((a, b)), "metric": metric, "ppd": ppd}
    return renderer.run(job, (a, b), _TIMEOUT)[..., 0]
