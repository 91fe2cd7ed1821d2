"""JPEG files. A file may hold several images: a stereo pair, or an image and its gain map."""

import re
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

import numpy as np

from ..color.icc import space_from_profile
from ..color.models import CMYK_NOTE
from ..color.space import SRGB, ColorSpace
from ..raster import Raster
from .decoder import decode_first, profile_in
from .encoded import EncodedFile
from .exif import exif_space
from .image_file import ImageFile, Readers, name_within, numbered
from .orientation import upright
from .pillow_decoder import open_with_pillow, strict_pillow
from .samples import raster_from_samples
from .signatures import JPEG, decoding

_START = b"\xff\xd8\xff"
_END = 0xD9
_FRAME_MARKERS = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")
_GAIN_MAP = re.compile(rb"hdr-gain-map|hdrgainmap|urn:iso:std:iso:ts:21496", re.IGNORECASE)
_GAIN_MAP_NOTE = (
    "This JPEG has a gain map for HDR displays, which was not applied; the SDR image was read. "
    'Pass layer="gain map" to read the map.'
)


def _measure(data: bytes, start: int) -> tuple[int, int]:
    """Where the image at `start` ends, and its number of components (0 if it has no header)."""
    position, components = start + 2, 0
    is_last = data.find(_START, position) < 0  # The last image's pixels need no scan.
    while found := _MARKER.search(data, position):
        position, marker = found.end(), found[0][1]
        if marker == _END:
            return position, components
        if marker in _FRAME_MARKERS:
            components = int.from_bytes(data[position + 7 : position + 8])
            if is_last:
                break
        position += int.from_bytes(data[position : position + 2])
    return len(data), components


def _split(data: bytes) -> list[tuple[bytes, int]]:
    """The bytes and the number of components of each image in the file."""
    end, components = _measure(data, 0)
    pictures = [(data[:end], components)]
    # A phone may append a video, in which a start marker can occur by chance.
    later = re.compile(re.escape(_START) + rb"(?:[\xe0-\xef\xfe]..[ -~]{3}|[\xdb\xc0\xc4]\0)", re.S)
    while found := later.search(data, end):
        end, components = _measure(data, found.start())
        if components in (1, 3, 4):
            pictures.append((data[found.start() : end], components))
    return pictures


def _space(data: bytes, profile: bytes | None, notes: list[str]) -> ColorSpace | None:
    head = data[: 1 << 17]
    # OpenImageIO silently drops a damaged profile.
    if profile or b"ICC_PROFILE\0" in head:
        return space_from_profile(profile or b"", SRGB, notes)
    return exif_space(open_with_pillow(data, "JPEG").getexif()) if b"R03\0" in head else None


@decoding(JPEG)
def _read(data: bytes, components: int, whole: EncodedFile | None) -> Raster:
    with ExitStack() as stack:
        pixels, spec = decode_first(whole or EncodedFile(data, stack))
    notes = [CMYK_NOTE] if components == 4 else []
    space = _space(data, profile_in(spec), notes)
    pixels = upright(pixels, spec.get_int_attribute("Orientation", 1), notes)
    return raster_from_samples(pixels, space, notes)


@decoding(JPEG)
def _read_inks(data: bytes) -> Raster:
    with strict_pillow():
        inks = np.asarray(open_with_pillow(data, "JPEG"))
    return replace(raster_from_samples(inks), alpha=None)


def open_jpeg(file: EncodedFile) -> ImageFile:
    pictures = _split(file.data)
    maps = [i for i, (data, _) in enumerate(pictures) if i and _GAIN_MAP.search(data, 0, 1 << 16)]
    frames = numbered("frame", len(pictures) - len(maps))
    names = list(frames)
    for count, index in enumerate(maps):
        names.insert(index, f"gain map {count + 1}" if count else "gain map")
    # Given the whole file, OpenImageIO would apply a gain map, but only in some of its forms.
    whole = file if len(pictures) == 1 else None
    readers: Readers = {}
    for name, (data, components) in zip(names, pictures, strict=True):
        readers[name] = partial(_read, data, components, whole)
        if components == 4:
            readers[name_within(name, "cmyk")] = partial(_read_inks, data)
    return ImageFile(readers, frames, default_note=_GAIN_MAP_NOTE if maps else None)
