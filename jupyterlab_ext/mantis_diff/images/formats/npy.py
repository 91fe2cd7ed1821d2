"""NumPy's .npy files, which are read as the arrays that they hold."""

from dataclasses import replace

import numpy as np

from ...errors import ImageError
from ..arrays import raster_from_array
from ..raster import Raster
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile
from .signatures import NPY, damaged


def open_npy(file: EncodedFile, channels: str | None) -> ImageFile:
    def read() -> Raster:
        path = file.path
        try:
            # With a memory map, a bad shape is refused before any value is read.
            mapped = np.load(path, mmap_mode="r", allow_pickle=False)
        except Exception as error:  # Its header is Python text, which can fail in many ways.
            if "Python objects" in str(error):
                raise ImageError(
                    "it holds pickled Python objects, which are never loaded. Save a numeric array."
                ) from None
            raise damaged(NPY, error) from None
        # Copy the pixels, so that the file can then be changed or deleted.
        raster = raster_from_array(mapped, channels)
        return replace(raster, pixels=raster.pixels.copy())

    return ImageFile({MAIN: read})
