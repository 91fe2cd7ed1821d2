"""The hash by which records identify an image."""

import hashlib

from ..images.raster import Raster


def digest(image: Raster) -> str:
    """The SHA-256 of the stored values, row after row."""
    return hashlib.sha256(image.pixels.reshape(-1).view("u1").data).hexdigest()
