"""Encoded images, on disk or in memory: finding the format and calling its reader."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path

from ...errors import ImageError
from ..option_error import OptionError
from ..raster import Raster
from . import signatures
from .encoded import Encoded as Encoded
from .encoded import EncodedFile
from .encoded import open_encoded as open_encoded
from .image_file import ImageFile
from .npy import open_npy

# A module is imported on first use, since its library is slow to load and arrays need none.
_OPENERS = {
    signatures.PNG: "png.open_png",
    signatures.JPEG: "jpeg.open_jpeg",
    signatures.TIFF: "tiff.open_tiff",
    signatures.EXR: "exr.open_exr",
    signatures.HDR: "plain_formats.open_radiance",
    signatures.NETPBM: "netpbm.open_netpbm",
    signatures.WEBP: "animation.open_animation",
    signatures.GIF: "animation.open_animation",
    signatures.BMP: "bmp.open_bmp",
    signatures.TGA: "plain_formats.open_tga",
    signatures.DDS: "dds.open_dds",
    signatures.DPX: "dpx.open_dpx",
    signatures.JPEG_2000: "jpeg_2000.open_jpeg_2000",
    signatures.JPEG_XL: "jpeg_xl.open_jpeg_xl",
    signatures.AVIF: "avif.open_avif",
    signatures.QOI: "plain_formats.open_qoi",
}


def is_image_file(path: Path) -> bool:
    """Whether the file starts like an image in a supported format, whatever its name."""
    try:
        with open_encoded(path) as file:
            return signatures.find_format(file.read(signatures.HEAD_SIZE)) is not None
    except (ImageError, OSError):
        return False


@contextmanager
def open_file(encoded: Encoded, channels: str | None = None) -> Iterator[ImageFile]:
    """The file's layers, which can be read until the block ends. Listing them decodes nothing."""
    with ExitStack() as stack:
        file = EncodedFile(encoded, stack)
        if file.format == signatures.NPY:
            yield open_npy(file, channels)
            return
        if channels not in (None, "hwc"):
            title = file.format.title
            raise OptionError("channels", channels, f"{title} files have their own layout")
        module, name = _OPENERS[file.format].split(".")
        opener: Callable[[EncodedFile], ImageFile]
        opener = getattr(import_module(f".{module}", __package__), name)
        with signatures.decoding(file.format):
            opened = opener(file)
        yield opened


def read_encoded(encoded: Encoded, layer: str | None, channels: str | None) -> Raster:
    """Reads one layer, as a loose raster (see `arrays.settled`) that owns its pixels."""
    with open_file(encoded, channels) as file:
        return file.read(layer)
