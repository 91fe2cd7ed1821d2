"""GIF and WebP. A frame is the whole image as a player shows it at that time."""

import re
from functools import partial

from ..raster import Raster
from .encoded import EncodedFile
from .image_file import ImageFile, numbered
from .pillow_decoder import open_with_pillow, raster_of_decoded, strict_pillow
from .signatures import GIF, decoding


def _gif_profile(data: bytes) -> bytes | None:
    """The GIF's ICC profile. Pillow skips the extension block that holds it."""
    if not (found := re.search(rb"!\xff\x0bICCRGBG1012", data)):
        return None
    blocks, start = [], found.end()
    while size := data[start]:
        blocks.append(data[start + 1 : start + 1 + size])
        start += 1 + size
    return b"".join(blocks)


def open_animation(file: EncodedFile) -> ImageFile:
    image = open_with_pillow(file.data, file.format.title.upper())
    profile = _gif_profile(file.data) if file.format == GIF else image.info.get("icc_profile")

    @decoding(file.format)
    def read(index: int) -> Raster:
        with strict_pillow():
            image.seek(index)
            image.info["icc_profile"] = profile
            return raster_of_decoded(image)

    names = numbered("frame", image.n_frames)
    return ImageFile({name: partial(read, index) for index, name in enumerate(names)}, names)
