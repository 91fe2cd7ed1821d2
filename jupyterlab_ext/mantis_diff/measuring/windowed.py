"""The maps that the renderer computes (src/plan/maps)."""

from ..images.arrays import settled
from .definition import Map
from .measured_pair import MeasuredPair

# Seconds. These passes always end, but a large HDR pair keeps a software adapter busy for minutes.
_TIMEOUT = 3600.0


def rendered_map(metric: str, pair: MeasuredPair, ppd: float | None = None) -> Map:
    # These load the planner, which most metrics never need.
    from ..rendering.picture import describe
    from ..rendering.renderer import renderer

    images = settled(pair.a, copy=False), settled(pair.b, copy=False)
    job = {"kind": "map", **describe(images), "metric": metric, "ppd": ppd}
    return renderer.run(job, images, _TIMEOUT)[..., 0]
