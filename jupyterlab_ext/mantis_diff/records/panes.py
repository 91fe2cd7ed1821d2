"""The three pictures that every record shows: A, B and the shader's output."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..images.color.space import SRGB
from ..images.formats.writing import encode_image
from ..images.raster import Pixels, Raster
from ..json_object import JsonObject
from ..rendering import picture, planner
from ..rendering.display.painter import Means, means_of
from ..rendering.renderer import DEFAULT_TIMEOUT
from ..rendering.settings import Settings
from .checkerboard import on_checkerboard
from .look import image_look


def draw_output(
    settings: JsonObject,
    images: picture.ImagePair,
    *,
    in_floats: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    view: picture.Route | None = None,
) -> Raster:
    """A capture, with its colour space. `in_floats` keeps values that an exposure could reveal."""
    job = picture.picture_job(settings, images, "float32" if in_floats else None)
    pixels = picture.draw(job, images, timeout, view=view, numpy_first=True)
    space, alpha = picture.output_tags(images)
    if in_floats and planner.call("isLinearized", job["a"], settings["linear"]):
        space = space.with_curve(None)
    return Raster(pixels, space, alpha)


def revealing_scale(images: picture.ImagePair) -> int:
    """The round scale at which the default preset best shows the largest error."""
    settings = Settings()
    errors = draw_output(settings.render_settings(), images, in_floats=True).pixels
    errors[..., 3] = 0
    largest = float(errors.max(initial=0, where=np.isfinite(errors)))
    return max(int(planner.call("fittedScale", largest or 1, settings.shader, 0)), 1)


def output_title(settings: Settings) -> str:
    scale = "" if settings.scale == 1 else f", scale {settings.scale:g}"
    return (settings.preset or "Own shader") + scale


@dataclass(frozen=True)
class Pane:
    """An image or a shader's output, and how the view would show it."""

    image: Raster
    shading: JsonObject
    keeps_peaks: bool = False
    """Whether one bright pixel stays visible however far the picture is reduced."""

    def size(self, side: float) -> tuple[int, int]:
        """The largest size that fits a square of that side. It magnifies only by whole numbers."""
        width, height = self.image.width, self.image.height
        zoom = side / max(width, height)
        zoom = int(zoom) or zoom
        return max(1, round(width * zoom)), max(1, round(height * zoom))

    def reduced(self, side: float) -> Means:
        size = self.size(side)
        return means_of(self.image.pixels, self.shading, size, keeps_peaks=self.keeps_peaks)

    def pixels(
        self, size: tuple[int, int] | None = None, crop: Sequence[int] | None = None
    ) -> Pixels:
        """H x W x 3, in 8-bit sRGB, with a checkerboard under what is transparent.

        `crop` is an (x, y, width, height) of the image. `size` is the result's width and height, by
        default those of the crop.
        """
        x, y, width, height = crop or (0, 0, self.image.width, self.image.height)
        stored = self.image.pixels[y : y + height, x : x + width]
        size = size or (stored.shape[1], stored.shape[0])
        means = means_of(stored, self.shading, size, keeps_peaks=self.keeps_peaks)
        return on_checkerboard(means.resized(*size).painted())

    def png(self, side: float) -> bytes:
        return encode_image(self.pixels(self.size(side)), SRGB, "png")


def _pane(image: Raster, meaning: JsonObject, look: JsonObject, keeps_peaks: bool = False) -> Pane:
    return Pane(image, planner.call("shadingOf", meaning, look, "srgb"), keeps_peaks)


def image_panes(settings: Settings, images: Sequence[Raster | None]) -> list[Pane]:
    """A pane for each image that is not None. The first is A, and the others are paired with it."""
    a, look = images[0] and images[0].describe(), image_look(settings, images)
    return [
        _pane(image, planner.call("meaningOfImage", image.describe(), a), look)
        for image in images
        if image
    ]


def output_pane(
    settings: Settings,
    images: picture.ImagePair,
    timeout: float = DEFAULT_TIMEOUT,
    view: picture.Route | None = None,
) -> Pane:
    look = planner.call("outputLook", image_look(settings, images), settings.shader)
    # An 8-bit capture would clip the values that these choices make visible.
    in_floats = any(look[choice] for choice in ("exposure", "tonemap", "range"))
    output = draw_output(
        settings.render_settings(), images, in_floats=in_floats, timeout=timeout, view=view
    )
    a = picture.describe(images)["a"]
    meaning = planner.call("meaningOfOutput", a, output.space.describe())
    return _pane(output, meaning, look, keeps_peaks=not look["range"])
