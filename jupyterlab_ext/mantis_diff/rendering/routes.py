"""The renderers that can draw a picture, and the order in which they are tried."""

from collections.abc import Callable
from typing import Literal

from ..errors import NoRendererError
from ..images.raster import Pixels, Raster
from .adapter import has_real_gpu
from .fallback import default_diff, is_quick
from .inputs import input_rasters
from .renderer import Job, renderer

ImagePair = tuple[Raster | None, Raster | None]
# Takes a job, its images and a time-out. It raises NoRendererError to pass the job on.
Route = Callable[[Job, ImagePair, float], Pixels]
Via = Literal["auto", "kernel", "view"]


def in_kernel(job: Job, images: ImagePair, timeout: float) -> Pixels:
    return renderer.run(job, [*images, *input_rasters(job.get("settings", {}))], timeout)


def _without_view(job: Job, images: ImagePair, timeout: float) -> Pixels:
    raise NoRendererError('There is no live view here to draw it. Use via="kernel".')


def prefers_numpy(job: Job, images: ImagePair) -> bool:
    return is_quick(job, images) and not has_real_gpu()


def ordered(via: Via, view: Route | None, numpy_first: bool) -> list[Route]:
    if via == "kernel":
        return [in_kernel]
    if via == "view":
        return [view or _without_view]
    if via != "auto":
        raise ValueError(f'via must be "auto", "kernel" or "view", not {via!r}.')
    shaders = [in_kernel, view] if view else [in_kernel]
    return [default_diff, *shaders] if numpy_first else [*shaders, default_diff]
