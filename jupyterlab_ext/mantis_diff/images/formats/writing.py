"""Writing PNG, EXR and TIFF files, tagged with their colour space."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import numpy as np

from ...errors import ImageError
from ..atomic import replacing
from ..color.icc import profile_for
from ..color.primaries import to_chromaticities
from ..color.space import LINEAR, SRGB, SRGB_CURVE, ColorSpace, untagged_space
from ..pairing import row_blocks, unit_floats
from ..paths import TEMP_REMEDY, FilePath
from ..printable import printable
from ..raster import Alpha, Pixels, color_channels

OutputFormat = Literal["png", "exr", "tiff"]

_FORMATS: dict[str, OutputFormat] = {".png": "png", ".exr": "exr", ".tif": "tiff", ".tiff": "tiff"}
_COMPRESSION = {"png": "rle", "tiff": "zip:1", "exr": "zip:4"}
# With "rle", this is six times faster than zlib's level 1, and the file is a tenth larger.
_PNG_FILTER_UP = 32
_CHANNEL_NAMES = ("Y", "YA", "RGB", "RGBA")
_TYPES = {"uint8": "uint8", "uint16": "uint16", "float16": "half", "float32": "float"}


def format_for(path: FilePath) -> OutputFormat:
    """The format that the suffix names. Raises ImageError if we do not write it."""
    name = printable(os.fsdecode(path))
    suffix = Path(name).suffix
    if suffix.lower() not in _FORMATS:
        cause = f"{suffix} files are not written" if suffix else "it has no suffix"
        raise ImageError(f'Cannot write "{name}": {cause}. End the name in {", ".join(_FORMATS)}.')
    return _FORMATS[suffix.lower()]


def _recode(pixels: Pixels, space: ColorSpace, target: ColorSpace, dtype: type[Any]) -> Pixels:
    """Converts to another curve and dtype. The curve is not applied to alpha."""
    height, width, channels = pixels.shape
    colors = color_channels(channels)
    result = np.empty(pixels.shape, dtype)
    for rows in row_blocks(0, height, width):
        values = np.array(unit_floats(pixels[rows]))
        values[..., :colors] = space.convert(values[..., :colors], target)
        if dtype is np.uint16:
            values = np.rint(np.nan_to_num(values.clip(0, 1)) * 65535)
        result[rows] = values
    return result


def _fit(pixels: Pixels, space: ColorSpace, format: OutputFormat) -> tuple[Pixels, ColorSpace]:
    is_float = pixels.dtype.kind == "f"
    if format == "png" and is_float:
        target = space.with_curve(space.curve or SRGB_CURVE)
        return _recode(pixels, space, target, np.uint16), target
    if format == "exr" and not (is_float and space.is_linear):
        target = space.with_curve(None)
        return _recode(pixels, space, target, np.float32), target
    return pixels, space


def _tag(spec: Any, pixels: Pixels, space: ColorSpace, format: OutputFormat) -> None:
    if format == "exr":
        if space != LINEAR:
            spec.attribute("chromaticities", "float[8]", to_chromaticities(space.to_srgb))
    elif format == "png" and space == SRGB:
        spec.attribute("oiio:ColorSpace", "sRGB")
    elif format == "png" or space != untagged_space(pixels.dtype):
        profile = np.frombuffer(profile_for(space, grey=pixels.shape[2] < 3), np.uint8)
        spec.attribute("ICCProfile", f"uint8[{len(profile)}]", profile)


def _write(
    path: Path, pixels: Pixels, space: ColorSpace, format: OutputFormat, alpha: Alpha
) -> None:
    import OpenImageIO as oiio

    pixels, space = _fit(pixels.reshape(*pixels.shape[:2], -1), space, format)
    height, width, channels = pixels.shape
    spec: Any = oiio.ImageSpec(width, height, channels, _TYPES[pixels.dtype.name])
    spec.channelnames = tuple(_CHANNEL_NAMES[channels - 1])
    spec.alpha_channel = -1 if channels % 2 else channels - 1
    # Without this the PNG writer divides colour by alpha.
    if format == "png" or (format == "tiff" and alpha != "premultiplied"):
        spec.attribute("oiio:UnassociatedAlpha", 1)
    # Compressed float TIFF needs a predictor that tifffile, among others, cannot undo.
    is_float_tiff = format == "tiff" and pixels.dtype.kind == "f"
    spec.attribute("compression", "none" if is_float_tiff else _COMPRESSION[format])
    spec.attribute("png:filter", _PNG_FILTER_UP)
    spec.attribute("tiff:write_exif", 0)
    spec.attribute("tiff:half", 1)  # Otherwise half floats are widened.
    _tag(spec, pixels, space, format)
    output: Any = oiio.ImageOutput.create(format)
    written = output.open(str(path), spec) and output.write_image(np.ascontiguousarray(pixels))
    if not (output.close() and written) or output.has_error:
        raise OSError(output.geterror().partition("\n")[0].strip() or "the encoder failed")


def encode_image(
    pixels: Pixels, space: ColorSpace, format: OutputFormat, alpha: Alpha = None
) -> bytes:
    """Returns the bytes of an image file. Colour is never multiplied or divided by alpha.

    For PNG, floats are clamped and stored in 16 bits, and linear ones get the sRGB curve. For EXR,
    all values are made linear. Only TIFF records `alpha`, because the other formats each have one
    fixed convention.
    """
    try:
        with TemporaryDirectory(prefix="mantis-diff-") as folder:
            path = Path(folder, f"image.{format}")
            _write(path, pixels, space, format, alpha)
            return path.read_bytes()
    except OSError as error:
        raise ImageError(
            f"Cannot encode the image as {format} in the temp folder ({error}). {TEMP_REMEDY}"
        ) from error


def write_image(path: FilePath, pixels: Pixels, space: ColorSpace, alpha: Alpha = None) -> None:
    """Writes the result of `encode_image`.

    The file is either written completely or left unchanged.
    """
    format = format_for(path)
    with replacing(path) as draft:
        # Python writes the bytes, since the encoders do not all notice a full disk.
        draft.write_bytes(encode_image(pixels, space, format, alpha))
