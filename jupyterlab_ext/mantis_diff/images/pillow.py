"""Pillow images, recognised without importing Pillow."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import ImageError
from .arrays import raster_from_array
from .color.icc import space_from_profile
from .formats.orientation import upright
from .raster import Raster

_EXIF_ORIENTATION = 0x0112
_PNG_DEPTH_OFFSET = 24


def is_pillow_image(source: object) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(source, module.Image)


def deep_file_behind(image: Any) -> bytes | None:
    """The file of an image that Pillow has not decoded yet, and would cut to 8 bits."""
    tiles = getattr(image, "tile", None)
    if not tiles or image.fp is None or image.tell() or image.mode not in ("RGB", "RGBA"):
        return None
    arguments = tiles[0][3]
    is_deep_ppm = image.format == "PPM" and isinstance(arguments, tuple) and arguments[-1] > 255
    if not is_deep_ppm and not (image.format in ("PNG", "TIFF") and ";16" in str(arguments)):
        return None
    position = image.fp.tell()
    image.fp.seek(0)
    data: bytes = image.fp.read()
    image.fp.seek(position)
    return data


def _was_cut_to_8_bits(image: Any) -> bool:
    if image.format != "PNG" or image.mode not in ("RGB", "RGBA"):
        return False
    try:
        with open(image.filename, "rb") as file:
            file.seek(_PNG_DEPTH_OFFSET)
            return file.read(1) == bytes([16])
    except OSError:
        return False


def _plain_mode(image: Any, notes: list[str]) -> str:
    mode: str = image.mode
    if mode in ("1", "L") and "transparency" in image.info:
        return "LA"
    if mode in ("P", "PA", "RGB"):
        palette_alpha = mode == "P" and "A" in getattr(image.palette, "mode", "")
        return "RGBA" if mode == "PA" or palette_alpha or "transparency" in image.info else "RGB"
    if mode in ("CMYK", "YCbCr", "HSV", "LAB"):
        notes.append(f"{mode} was converted to RGB.")
        return "RGB"
    return "RGB" if mode == "RGBX" else mode


def raster_from_pillow(image: Any) -> Raster:
    notes: list[str] = []
    try:
        image.load()
        mode = _plain_mode(image, notes)
        array = np.asarray(image if mode == image.mode else image.convert(mode))
        orientation = image.getexif().get(_EXIF_ORIENTATION, 1)
    except (OSError, ValueError, SyntaxError) as error:
        raise ImageError(f"Pillow could not decode it ({error}). Pass the file's path.") from error
    if _was_cut_to_8_bits(image):
        notes.append("Pillow cut this 16-bit file to 8 bits; pass its path to keep every bit.")
    raster = raster_from_array(upright(array, orientation, notes), "hwc")
    if profile := image.info.get("icc_profile"):
        space = space_from_profile(profile, raster.space, notes)
        raster = replace(raster, space=space, adopts_space=False)
    if raster.pixels.shape[2] % 2 == 0:
        raster = replace(raster, alpha="premultiplied" if mode.endswith("a") else "straight")
    return replace(raster, notes=(*notes, *raster.notes))
