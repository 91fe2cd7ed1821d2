"""Reading the formats that hold one picture: all but EXR and .npy."""

from typing import Any

import numpy as np

from .color_space import ColorSpace, untagged_space
from .decoder import Decoder
from .formats import GIF, PNG, TIFF, WEBP
from .icc import space_from_profile
from .orientation import upright
from .png_tags import png_space
from .raster import Pixels, Raster


def _stored_type(pixels: Pixels, notes: list[str]) -> Pixels:
    if pixels.dtype.kind == "f" or pixels.dtype in (np.uint8, np.uint16):
        return pixels
    top = np.iinfo(pixels.dtype).max
    notes.append(f"{pixels.dtype.name} values were divided by {top} and rounded to float32.")
    return (pixels / top).astype(np.float32)


def _space(decoder: Decoder, spec: Any, untagged: ColorSpace, notes: list[str]) -> ColorSpace:
    attribute = spec.getattribute("ICCProfile")
    profile = None if attribute is None else np.asarray(attribute, np.uint8).tobytes()
    if decoder.format == PNG:
        return png_space(decoder.path, profile, notes)
    return space_from_profile(profile, untagged, notes) if profile else untagged


def _note_losses(decoder: Decoder, spec: Any, notes: list[str]) -> None:
    model = spec.get_string_attribute("jpeg:ColorSpace") or spec.get_string_attribute(
        "tiff:ColorSpace"
    )
    if model in ("CMYK", "YCbCrK"):
        notes.append("CMYK was converted to RGB by the plain formula, with no press profile.")
    elif "LAB" in model:
        notes.append(f"The file's {model} channels were read as if they were RGB.")
    if spec.nchannels > 4:
        notes.append(f"Only the first 4 of the file's {spec.nchannels} channels were read.")
    if decoder.format == GIF:
        notes.append("Only the first frame of a GIF is read.")
    elif decoder.format in (TIFF, WEBP) and decoder.part(1) is not None:
        notes.append("The file has several pages or frames; only the first was read.")


def read_single_layer(decoder: Decoder) -> Raster:
    spec = decoder.first_part()
    notes: list[str] = []
    stored = decoder.read(spec, 0, range(min(spec.nchannels, 4)), spec.format)
    space = _space(decoder, spec, untagged_space(stored.dtype), notes)
    pixels = upright(_stored_type(stored, notes), spec.get_int_attribute("Orientation", 1), notes)
    _note_losses(decoder, spec, notes)
    if pixels.shape[2] % 2:
        return Raster(pixels, space, notes=tuple(notes))
    is_associated = spec.alpha_channel >= 0 and not spec.get_int_attribute("oiio:UnassociatedAlpha")
    if decoder.format == TIFF and is_associated:
        return Raster(pixels, space, "premultiplied", notes=tuple(notes))
    return Raster(pixels, space, "straight", notes=tuple(notes))
