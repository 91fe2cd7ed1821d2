"""Runs a shader over two images, on whichever renderer is available."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..errors import NoRendererError
from ..images.arrays import settled
from ..images.color.space import SRGB, ColorSpace
from ..images.image import Image
from ..images.pair_options import PairOptions
from ..images.pair_warnings import pair_warnings
from ..images.pairing import pair
from ..images.ranges import RangeOption, as_stored_in
from ..images.raster import STORED_TYPES, Alpha, Pixels
from ..notes import warn_about
from . import routes, rules
from .inputs import InputFinder, declared_names, describe_inputs, given_inputs, input_rasters
from .renderer import DEFAULT_TIMEOUT, Job, renderer
from .routes import ImagePair as ImagePair
from .routes import Route as Route
from .routes import Via
from .settings import Settings


def _dtype_name(dtype: DTypeLike | None) -> str | None:
    try:
        return None if dtype is None else rules.choice(np.dtype(dtype).name, STORED_TYPES)
    except (TypeError, ValueError):
        raise ValueError(
            f"dtype must be None or one of {', '.join(STORED_TYPES)}, not {dtype!r}."
        ) from None


def describe(images: ImagePair) -> dict[str, Any]:
    """The `ImagePair` of src/plan/job.ts."""
    return {side: image and image.describe() for side, image in zip("ab", images, strict=True)}


def picture_job(settings: dict[str, Any], images: ImagePair, dtype: DTypeLike | None = None) -> Job:
    """The `PictureJob` of src/plan/job.ts, for paired images."""
    for image in filter(None, images):
        image.require_present()
    return {
        "kind": "picture",
        **describe(images),
        "settings": settings,
        "dtype": _dtype_name(dtype),
    }


def capture_job(settings: dict[str, Any], images: ImagePair, dtype: DTypeLike | None) -> Job:
    """A picture job for a capture.

    If `dtype` is None and A has a range, the picture is drawn in float32, so that `as_stored_in`
    can convert it without loss.
    """
    a = images[0]
    is_rescaled = dtype is None and a and a.data_range and a.pixels.dtype != np.uint8
    return picture_job(settings, images, "float32" if is_rescaled else dtype)


def output_tags(images: ImagePair) -> tuple[ColorSpace, Alpha]:
    """The colour space and alpha convention of a capture, which are those of A."""
    a = images[0]
    return (a.space, a.alpha) if a else (SRGB, None)


def draw(
    job: Job,
    images: ImagePair,
    timeout: float = DEFAULT_TIMEOUT,
    *,
    via: Via = "auto",
    view: Route | None = None,
    numpy_first: bool = False,
) -> Pixels:
    """Draws the picture by the first route that has a renderer.

    `view` is the route to a live view, if the caller has one. `numpy_first` is for still pictures,
    because NumPy can draw the default preset long before a renderer could start. Without it, NumPy
    comes first only where it is faster than the adapter.
    """
    try:
        timeout = rules.number(timeout, 1e-9, 1e6)
    except ValueError:
        raise ValueError(
            f"timeout must be a number of seconds above 0 and at most 1e6, not {timeout!r}."
        ) from None
    reasons = []
    numpy_first = via == "auto" and (numpy_first or routes.prefers_numpy(job, images))
    for route in routes.ordered(via, view, numpy_first):
        try:
            return route(job, images, timeout)
        except NoRendererError as error:
            reasons.append(str(error))
    raise NoRendererError("\n".join(reasons))


def compile_only(settings: dict[str, Any]) -> None:
    """Raises the shader's error, if it has one, without running it."""
    job = picture_job({**settings, "size": (1, 1)}, (None, None))
    renderer.run(job, input_rasters(settings), DEFAULT_TIMEOUT, compile_only=True)


def render(
    image_a: Any = None,
    image_b: Any = None,
    *,
    dtype: DTypeLike | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    layer: str | None = None,
    data_range: RangeOption = None,
    inputs: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Pixels:
    """Runs a shader over A and B without a widget, and returns an H x W x 4 array.

    The keywords are the settings of `MantisDiff`. The result is in A's colour space, and by default
    has A's dtype and range. `dtype="float32"` gives the shader's own values, neither clamped nor
    encoded again.
    """
    chosen = Settings()
    chosen.update(**settings)
    options = PairOptions.checked(layer, data_range)
    given = given_inputs(inputs)
    needs_layers = image_a is not None and set(declared_names(chosen.shader)) - given.keys()
    # Only an `Image` can reach the other layers of its file.
    layered = options.image(image_a) if needs_layers else None
    found = describe_inputs(InputFinder().find(layered, chosen.shader, given))
    a, b = (
        None if source is None else settled(options.loose_raster(source), copy=False)
        for source in (layered or image_a, image_b)
    )
    images = pair(a, b)
    warn_about(pair_warnings(*images))
    job = capture_job(chosen.render_settings() | {"inputs": found}, images, dtype)
    job["isOneOff"] = any(not isinstance(source, Image | None) for source in (image_a, image_b))
    pixels = draw(job, images, timeout)
    return as_stored_in(images[0], pixels) if dtype is None else pixels
