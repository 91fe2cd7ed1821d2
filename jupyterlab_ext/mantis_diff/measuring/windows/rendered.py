"""The maps that the renderer computes (src/plan/maps), and when to use it instead of NumPy."""

import math
from contextlib import suppress

from ...errors import NoRendererError
from ...images.arrays import settled
from ...images.raster import Raster
from ..definition import Map

# In seconds. These passes always end, but a large HDR pair keeps a software adapter busy for
# minutes.
_TIMEOUT = 3600.0


def prefers_adapter(image: Raster, software_from: float = math.inf) -> bool:
    """Whether to compute the map on the adapter.

    The image must fit in a texture, and a software adapter is used only for images of at least
    `software_from` pixels.
    """
    # The imports in this module are local, because most metrics do not need the renderer.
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
