"""Reading formats of one picture: those that OpenImageIO decodes, EXR apart."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from ..color.icc import space_from_profile
from ..color.space import untagged_space
from ..raster import Pixels, Raster
from .decoder import Decoder
from .orientation import upright
from .png_chunks import png_space, read_chunks
from .signatures import BMP, GIF, HDR, JPEG, PNG, TGA, TIFF, WEBP, Format


def _stored_type(pixels: Pixels, notes: list[str]) -> Pixels:
    if pixels.dtype.kind == "f" or pixels.dtype in (np.uint8, np.uint16):
        return pixels
    top = np.iinfo(pixels.dtype).max
    notes.append(f"{pixels.dtype.name} values were divided by {top} and rounded to float32.")
    return (pixels / top).astype(np.float32)


def _mend(pixels: Pixels, format: Format, spec: Any, notes: list[str]) -> Pixels:
    """Puts right what OpenImageIO is known to misread."""
    photometric = spec.get_int_attribute("tiff:PhotometricInterpretation", 1)
    white_is_zero = format == TIFF and photometric == 0
    if white_is_zero and pixels.dtype == np.uint16:
        pixels[..., 0] = ~pixels[..., 0]
    elif white_is_zero and pixels.dtype != np.uint8:
        notes.append("The file says that zero is white; its values were not inverted.")
    if format in (BMP, TGA) and pixels.shape[2] == 4 and not pixels[..., 3].any():
        notes.append("The fourth channel is zero throughout, and was taken for padding, not alpha.")
        return pixels[..., :3]
    return pixels


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(1 << 17)


def _note_radiance_header(path: Path, notes: list[str]) -> None:
    header = _head(path).partition(b"\n\n")[0].decode("ascii", "replace")
    for key, value in re.findall(r"^(EXPOSURE|COLORCORR|PRIMARIES)=(.*)", header, re.MULTILINE):
        if not re.fullmatch(r"(\s*1\.?0*)+\s*", value):
            notes.append(f"The header's {key}={value.strip()} was not applied.")


def _note_losses(decoder: Decoder, spec: Any, notes: list[str]) -> None:
    model = spec.get_string_attribute("jpeg:ColorSpace") or spec.get_string_attribute(
        "tiff:ColorSpace"
    )
    if model in ("CMYK", "YCbCrK"):
        notes.append("CMYK was converted to RGB by the plain formula, with no press profile.")
    elif "LAB" in model:
        notes.append(f"{model} was converted to RGB by libtiff, for no particular display.")
    if spec.nchannels > 4:
        notes.append(f"Only the first 4 of the file's {spec.nchannels} channels were read.")
    if decoder.format == TIFF and spec.nchannels in (2, 4) and spec.alpha_channel < 0:
        notes.append("The last channel has no stated meaning, and was read as alpha.")
    if decoder.format == HDR:
        _note_radiance_header(decoder.path, notes)
    elif decoder.format == GIF:
        notes.append("Only the first frame of a GIF is read.")
    elif decoder.format in (TIFF, WEBP) and decoder.part(1) is not None:
        notes.append("The file has several pages or frames; only the first was read.")


def read_single_layer(path: Path, format: Format) -> Raster:
    notes: list[str] = []
    chunks = read_chunks(path) if format == PNG else None
    with Decoder(path, format) as decoder:
        spec = decoder.first_part()
        stored = decoder.read(spec, 0, range(min(spec.nchannels, 4)), spec.format)
        _note_losses(decoder, spec, notes)
    attribute = spec.getattribute("ICCProfile")
    profile = None if attribute is None else np.asarray(attribute, np.uint8).tobytes()
    space = untagged_space(stored.dtype)
    if chunks:
        space = png_space(chunks, profile, notes)
    # OpenImageIO drops a JPEG's damaged profile without a word.
    elif profile or (format == JPEG and b"ICC_PROFILE\0" in _head(path)):
        space = space_from_profile(profile or b"", space, notes)
    pixels = _stored_type(_mend(stored, format, spec, notes), notes)
    pixels = upright(pixels, spec.get_int_attribute("Orientation", 1), notes)
    if pixels.shape[2] % 2:
        return Raster(pixels, space, notes=tuple(notes))
    is_associated = spec.alpha_channel >= 0 and not spec.get_int_attribute("oiio:UnassociatedAlpha")
    if format == TIFF and is_associated:
        return Raster(pixels, space, "premultiplied", notes=tuple(notes))
    return Raster(pixels, space, "straight", notes=tuple(notes))
