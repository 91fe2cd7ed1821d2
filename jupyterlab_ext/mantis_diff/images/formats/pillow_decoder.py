"""Decoding with Pillow, and the raster of a decoded PIL image."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from threading import RLock
from typing import Any

import numpy as np

from ..arrays import raster_from_array
from ..color.icc import space_from_profile
from ..color.models import cmyk_to_rgb, lab_to_rgb
from ..raster import Pixels, Raster
from ..size_limit import check_size
from .exif import exif_space
from .orientation import ORIENTATION_TAG, upright

_SETTINGS = RLock()


@contextmanager
def strict_pillow() -> Iterator[None]:
    """Makes Pillow refuse truncated files. Training code often tells it to fill them in."""
    from PIL import ImageFile

    with _SETTINGS:
        is_lenient = ImageFile.LOAD_TRUNCATED_IMAGES
        if is_lenient:
            ImageFile.LOAD_TRUNCATED_IMAGES = False
            try:
                yield
            finally:
                ImageFile.LOAD_TRUNCATED_IMAGES = True
    if not is_lenient:
        yield


def open_with_pillow(data: bytes, format: str) -> Any:
    """Like `PIL.Image.open`, but with our size limit. `format` is Pillow's name for it."""
    from PIL import Image

    Image.init()
    image = Image.OPEN[format][0](BytesIO(data), "")
    check_size(*image.size)
    return image


def _plain_mode(image: Any, notes: list[str]) -> str:
    mode: str = image.mode
    if image.format == "GIF":
        return "RGBA"  # Any frame may have transparency.
    if mode in ("1", "L") and "transparency" in image.info:
        return "LA"
    if mode in ("P", "PA", "RGB"):
        palette_alpha = mode == "P" and "A" in getattr(image.palette, "mode", "")
        return "RGBA" if mode == "PA" or palette_alpha or "transparency" in image.info else "RGB"
    if mode in ("YCbCr", "HSV"):
        notes.append(f"{mode} was converted to RGB.")
        return "RGB"
    return "RGB" if mode == "RGBX" else mode


def _pixels(image: Any, notes: list[str]) -> Pixels:
    mode = _plain_mode(image, notes)
    pixels = np.asarray(image if mode == image.mode else image.convert(mode))
    if mode == "CMYK":
        return cmyk_to_rgb(pixels, notes)
    if mode == "LAB":
        return lab_to_rgb(pixels, notes)
    if mode == "I;16" and isinstance(key := image.info.get("transparency"), int):
        return np.dstack([pixels, (pixels != key) * np.uint16(65535)])
    return pixels


def raster_of_decoded(image: Any) -> Raster:
    """The raster of the image's current frame. Pillow's errors are not caught."""
    notes: list[str] = []
    image.load()
    exif = image.getexif()
    pixels = upright(_pixels(image, notes), exif.get(ORIENTATION_TAG, 1), notes)
    raster = raster_from_array(pixels, "hwc")
    if profile := image.info.get("icc_profile"):
        space = space_from_profile(profile, raster.space, notes)
        raster = replace(raster, space=space, adopts_space=False, space_source="tag")
    elif image.format in ("JPEG", "MPO") and (marked := exif_space(exif)):
        raster = replace(raster, space=marked, space_source="tag")
    if raster.pixels.shape[2] % 2 == 0:
        raster = replace(raster, alpha="premultiplied" if image.mode[-1] == "a" else "straight")
    return replace(raster, notes=(*notes, *raster.notes))
