"""Encoded images, on disk or in memory: finding the format and calling its reader."""

import io
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory

import numpy as np

from ...errors import ImageError
from ..arrays import raster_from_array
from ..option_error import OptionError
from ..paths import TEMP_REMEDY
from ..raster import Raster
from .netpbm import read_netpbm
from .signatures import EXR, HEAD_SIZE, NETPBM, NPY, TIFF, Format, damaged, format_of
from .tiff_palette import with_mended_palette

Encoded = Path | bytes


def open_encoded(encoded: Encoded) -> io.BytesIO | io.BufferedReader:
    if isinstance(encoded, bytes):
        return io.BytesIO(encoded)
    try:
        mode = encoded.stat().st_mode
        if stat.S_ISDIR(mode):
            raise ImageError("it is a folder. Pass the path of a file in it.")
        if not stat.S_ISREG(mode):
            raise ImageError("it is a pipe or device, not a file. Read it and pass the bytes.")
        return encoded.open("rb")
    except FileNotFoundError:
        raise ImageError(f"there is no such file (looked for {encoded}). Check the path.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ImageError(f"{cause}. Check the path and its permissions.") from None


@contextmanager
def _on_disk(encoded: Encoded, format: Format) -> Iterator[Path]:
    """A path for OpenImageIO, which picks its reader by suffix and gives `?` a meaning."""
    if isinstance(encoded, Path) and encoded.suffix.lower() in format.suffixes:
        text = str(encoded)
        if text.isprintable() and "?" not in text:
            yield encoded
            return
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(TemporaryDirectory(prefix="mantis-diff-"))
            path = Path(folder, "image" + format.suffixes[0])
            with open_encoded(encoded) as file, path.open("wb") as copy:
                copyfileobj(file, copy)
        except OSError as error:
            raise ImageError(
                f"it could not be copied to the temp folder ({error.strerror}). {TEMP_REMEDY}"
            ) from None
        yield path


def _read_npy(path: Path, channels: str | None) -> Raster:
    try:
        # Mapping it lets the shape be refused before any value is read.
        mapped = np.load(path, mmap_mode="r", allow_pickle=False)
    except Exception as error:  # Its header is Python text, which can fail to parse in many ways.
        if "Python objects" in str(error):
            raise ImageError(
                "it holds pickled Python objects, which are never loaded. Save a numeric array."
            ) from None
        raise damaged(NPY, error) from None
    raster = raster_from_array(mapped, channels)
    return replace(raster, pixels=raster.pixels.copy())


def read_encoded(encoded: Encoded, layer: str | None, channels: str | None) -> Raster:
    """A loose raster that owns its pixels."""
    with open_encoded(encoded) as file:
        format = format_of(file.read(HEAD_SIZE))
        file.seek(0)
        if format != NPY and channels not in (None, "hwc"):
            raise OptionError("channels", channels, f"a {format.title} file has its own layout")
        if format == NETPBM:
            return read_netpbm(file)
        if format == TIFF:
            encoded = with_mended_palette(file) or encoded
        with _on_disk(encoded, format) as path:
            if format == NPY:
                return _read_npy(path, channels)
            return _decode(path, format, layer)


def _decode(path: Path, format: Format, layer: str | None) -> Raster:
    # These load OpenImageIO, which those who compare arrays never need.
    from .decoder import Decoder
    from .exr import read_exr
    from .single_layer import read_single_layer

    if format != EXR:
        return read_single_layer(path, format)
    with Decoder(path, format) as decoder:
        return read_exr(decoder, layer)
