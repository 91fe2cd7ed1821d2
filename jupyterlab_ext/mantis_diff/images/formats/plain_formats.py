"""Radiance HDR, TGA and QOI: formats that hold one image and need little besides a decoder."""

import re
import struct

from ..color.space import SPACE_REMEDY
from ..raster import Alpha, Raster
from ..size_limit import check_size
from .decoder import decode_first
from .encoded import EncodedFile
from .image_file import MAIN, ImageFile
from .orientation import upright
from .pillow_decoder import open_with_pillow, raster_of_decoded, strict_pillow
from .samples import raster_from_samples, without_padding
from .signatures import QOI, damaged, decoding

_RADIANCE_REMEDIES = {
    "EXPOSURE": "Divide Image(path).pixels by it for the original radiance.",
    "COLORCORR": "Divide Image(path).pixels by it for the original radiance.",
    "PRIMARIES": SPACE_REMEDY,
    "GAMMA": SPACE_REMEDY,
}
_QOI_END = bytes(7) + b"\1"


def open_radiance(file: EncodedFile) -> ImageFile:
    def read() -> Raster:
        header = file.rewound().read(1 << 17).partition(b"\n\n")[0].decode("ascii", "replace")
        notes = [
            f"The header's {key}={value.strip()} was not applied. {_RADIANCE_REMEDIES[key]}"
            for key, value in re.findall(r"^(\w+)=(.*)", header, re.MULTILINE)
            if key in _RADIANCE_REMEDIES and not re.fullmatch(r"(\s*1\.?0*)+\s*", value)
        ]
        pixels, spec = decode_first(file)
        orientation = spec.get_int_attribute("Orientation", 1)
        # OpenImageIO mixes up the two quarter turns.
        pixels = upright(pixels, {6: 8, 8: 6}.get(orientation, orientation), notes)
        return raster_from_samples(pixels, None, notes)

    return ImageFile({MAIN: read})


def open_tga(file: EncodedFile) -> ImageFile:
    def read() -> Raster:
        if file.rewound().read(17)[16] == 1:  # Only Pillow reads a depth of one bit.
            with strict_pillow(), decoding(file.format):
                return raster_of_decoded(open_with_pillow(file.data, "TGA"))
        notes: list[str] = []
        pixels, spec = decode_first(file)
        is_linear = spec.get_string_attribute("oiio:ColorSpace").startswith("lin")
        if (gamma := 1 if is_linear else spec.get_float_attribute("oiio:Gamma")) and abs(
            gamma - 2.2
        ) > 0.05:
            notes.append(f"The file's gamma of {gamma:g} was not applied. {SPACE_REMEDY}")
        is_premultiplied = spec.get_int_attribute("targa:alpha_type") == 4
        alpha: Alpha = "premultiplied" if is_premultiplied else "straight"
        return raster_from_samples(without_padding(pixels, notes), None, notes, alpha)

    return ImageFile({MAIN: read})


def open_qoi(file: EncodedFile) -> ImageFile:
    width, height, is_linear = struct.unpack_from(">4xIIxB", file.data)
    check_size(width, height)

    @decoding(QOI)
    def read() -> Raster:
        import imagecodecs  # Pillow's decoder is written in Python, and takes seconds at 1080p.

        if not file.data.endswith(_QOI_END):
            raise damaged(QOI, "the file ends before its end mark")
        note = (
            "The header says that the values are linear, but Pillow writes that by default, "
            f"so they were read as sRGB. {SPACE_REMEDY}"
        )
        pixels = imagecodecs.qoi_decode(file.data)
        return raster_from_samples(pixels, None, [note] if is_linear else [])

    return ImageFile({MAIN: read})
