"""Pillow images, recognised without importing Pillow."""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import ImageError
from .color.space import LINEAR
from .formats.files import read_encoded
from .formats.pillow_decoder import open_with_pillow, raster_of_decoded
from .formats.png_chunks import png_space, read_chunks
from .raster import Raster

_OUR_FORMATS = (
    "PNG",
    "JPEG",
    "MPO",
    "TIFF",
    "PPM",
    "WEBP",
    "GIF",
    "BMP",
    "TGA",
    "DDS",
    "JPEG2000",
    "AVIF",
    "QOI",
)
_PNG_DEPTH_OFFSET = 8
_TIFF_DEPTH = 258


def is_pillow_image(source: object) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(source, module.Image)


def _file_behind(image: Any) -> bytes | None:
    """The bytes of the image's file, if the image has not been decoded, seeked or changed."""
    stream = getattr(image, "fp", None)
    # WebP makes its list of tiles only as it decodes.
    is_waiting = getattr(image, "tile", None) or (image.format == "WEBP" and image._im is None)
    if stream is None or not is_waiting or image.format not in _OUR_FORMATS or image.tell():
        return None
    position = stream.tell()
    stream.seek(0)
    data: bytes = stream.read()
    stream.seek(position)
    fresh = open_with_pillow(data, "JPEG" if image.format == "MPO" else image.format)
    is_same = (fresh.size, fresh.mode) == (image.size, image.mode) and all(
        fresh.info.get(key) == image.info.get(key) for key in ("icc_profile", "transparency")
    )
    return data if is_same else None


def _with_tags_of_file(raster: Raster, image: Any) -> Raster:
    """Adds the colour tags that Pillow dropped in decoding, and a note if it dropped bits."""
    notes, space, bits = list(raster.notes), raster.space, 8
    path = Path(getattr(image, "filename", "") or "")
    with suppress(OSError, ImageError, LookupError, TypeError):
        if image.format == "TIFF":
            bits = max(image.tag_v2[_TIFF_DEPTH])
        elif image.format == "PNG":
            with path.open("rb") as file:
                chunks = read_chunks(file)
            bits = chunks[b"IHDR"][_PNG_DEPTH_OFFSET]
            if b"cICP" in chunks or not image.info.get("icc_profile"):
                chunks.pop(b"iCCP", None)
                space = png_space(chunks, None, notes) or space
        elif image.format in ("AVIF", "JPEG2000", "PPM", "DDS", "BMP"):
            whole = read_encoded(path, None, None)
            bits = 8 * whole.pixels.itemsize
            is_tagged = whole.pixels.dtype.kind == "u" and not image.info.get("icc_profile")
            space = whole.space if is_tagged else space
    if bits > 8 and image.mode in ("L", "LA", "RGB", "RGBA", "CMYK"):
        notes.append(f"Pillow cut this {bits}-bit file to 8 bits; pass its path to keep every bit.")
    source = raster.space_source if space == raster.space else "tag"
    return replace(raster, space=space, space_source=source, notes=tuple(notes))


def read_pillow(image: Any, layer: str | None) -> tuple[Raster, bytes | None]:
    """Returns the raster, and the file's bytes if it was read from those.

    The file is preferred, because Pillow reduces the bit depth and drops some data.
    """
    data = None
    with suppress(Exception):  # The image's stream may be of any kind, and may be closed.
        data = _file_behind(image)
    if data is not None:
        try:
            raster = read_encoded(data, layer, None)
        except ImageError:  # Pillow reads more variants, and tolerates more damage.
            if layer is not None:
                raise
        else:
            is_untagged = raster.space == LINEAR and not image.info.get("icc_profile")
            return replace(raster, adopts_space=image.mode == "F" and is_untagged), data
    try:
        return _with_tags_of_file(raster_of_decoded(image), image), None
    except (OSError, ValueError, SyntaxError) as error:
        raise ImageError(f"Pillow could not decode it ({error}). Pass the file's path.") from error
