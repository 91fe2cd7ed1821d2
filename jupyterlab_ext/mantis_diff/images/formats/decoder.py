"""One file open in OpenImageIO, with every failure turned into an ImageError."""

import re
from pathlib import Path
from threading import Lock
from typing import Any, Self

import numpy as np
import OpenImageIO as oiio

from ...errors import ImageError
from ..raster import Pixels
from ..size_limit import LIMIT_ADVICE, check_size
from .encoded import EncodedFile
from .signatures import Format, damaged, decoder_failure

DEEP_DATA = "it holds deep or volume data. Flatten it to a plain image."
_READER_CHOICE = Lock()


def _open_luminance_chroma(path: Path) -> Any:
    """Only OpenImageIO's older EXR reader reads these files. A global setting selects it."""
    with _READER_CHOICE:
        before = oiio.get_int_attribute("openexr:core")
        oiio.attribute("openexr:core", 0)
        try:
            return oiio.ImageInput.open(str(path))
        finally:
            oiio.attribute("openexr:core", before)
            oiio.geterror()


class Decoder:
    def __init__(self, path: Path, format: Format) -> None:
        self.path = path
        self.format = format
        config = oiio.ImageSpec()
        config.attribute("oiio:UnassociatedAlpha", 1)  # Otherwise colour is multiplied by alpha.
        config.attribute("oiio:reorient", 0)
        self._input: Any = oiio.ImageInput.open(str(path), config)
        if self._input is None:
            failure = self._failure(oiio.geterror)
            if "Subsampled" in str(failure):
                self._input = _open_luminance_chroma(path)
            if self._input is None:
                raise failure

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._input.close()
        self._take_message(self._input.geterror)  # An unread message is printed to stderr.

    @staticmethod
    def _take_message(geterror: Any) -> str:
        try:
            return str(geterror())
        except UnicodeDecodeError as error:  # The message can quote bytes of the file.
            return error.object.decode("ascii", "replace")

    def _failure(self, geterror: Any) -> ImageError:
        message = self._take_message(geterror).replace(str(self.path), "the file")
        lines = message.strip().splitlines() or ["the decoder gave no reason"]
        detail = lines[0].rstrip(". ")[:200]
        if re.search("may not exceed|header claims|image size .* exceeds", detail):
            return ImageError(f"it is truncated or too large ({detail}). {LIMIT_ADVICE}")
        return decoder_failure(self.format, detail)

    def part(self, index: int, level: int = 0) -> Any | None:
        """The ImageSpec of a part, or of a mip level of it; None past the last."""
        if self._input.seek_subimage(index, level):
            return oiio.ImageSpec(self._input.spec())
        self._take_message(self._input.geterror)
        return None

    def first_part(self) -> Any:
        return oiio.ImageSpec(self._input.spec())

    def read(self, spec: Any, part: int, channels: range, type: Any, level: int = 0) -> Pixels:
        if spec.deep or spec.depth > 1:
            raise ImageError(DEEP_DATA)
        check_size(spec.width, spec.height)
        pixels: Pixels | None = self._input.read_image(
            part, level, channels.start, channels.stop, type
        )
        # Some decoders fill in what is missing and only leave a message.
        if pixels is None or self._input.has_error:
            raise self._failure(self._input.geterror)
        return pixels.reshape(spec.height, spec.width, len(channels))

    def read_all(self, part: int) -> Pixels:
        """Every channel of a part, in the type that it is stored in."""
        if (spec := self.part(part)) is None:
            raise damaged(self.format, "a part cannot be read")
        return self.read(spec, part, range(spec.nchannels), spec.format)


def decode_first(file: EncodedFile) -> tuple[Pixels, Any]:
    """The pixels and the ImageSpec of the file's first image."""
    with Decoder(file.path, file.format) as decoder:
        spec = decoder.first_part()
        return decoder.read(spec, 0, range(spec.nchannels), spec.format), spec


def profile_in(spec: Any) -> bytes | None:
    attribute = spec.getattribute("ICCProfile")
    return None if attribute is None else np.asarray(attribute, np.uint8).tobytes()
