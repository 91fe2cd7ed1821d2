"""The kinds of source that `Image` accepts, and the reader for each kind."""

import hashlib
import io
import os
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..errors import ImageError
from .arrays import raster_from_array
from .formats.files import Encoded, open_encoded, open_file, read_encoded
from .formats.image_file import ImageFile
from .formats.signatures import HEAD_SIZE, find_format
from .option_error import OptionError
from .paths import absolute, is_path
from .pillow import is_pillow_image, read_pillow
from .printable import printable
from .raster import Raster

_ARRAY_PROTOCOLS = ("__array__", "__array_interface__", "__cuda_array_interface__", "__dlpack__")
_KINDS = "Pass a path, encoded bytes, a binary file, an array or tensor, a PIL image or a figure."


@dataclass(frozen=True)
class LayeredFile:
    """Where the other layers of an image are."""

    encoded: Encoded
    digest: bytes


class Loaded(NamedTuple):
    raster: Raster
    """A loose raster: it may be strided or float64 until `arrays.settled` is applied."""
    is_borrowed: bool
    file: LayeredFile | None = None


def _digest(encoded: Encoded) -> bytes:
    if isinstance(encoded, bytes):
        return b""
    with open_encoded(encoded) as file:
        return hashlib.file_digest(file, "sha256").digest()


def _read_stream(stream: Any) -> bytes:
    if isinstance(stream, io.TextIOBase):
        raise ImageError('it is open as text. Open it with mode "rb".')
    if isinstance(stream, io.BufferedWriter):
        raise ImageError('it is open for writing. Close it, and open it with mode "rb".')
    if not (hasattr(stream, "seekable") and stream.seekable()):
        return bytes(stream.read())
    position = stream.tell()
    # A buffer that was just written is positioned at its end, so read that from the start.
    stream.seek(position if find_format(stream.read(HEAD_SIZE)) else 0)
    data = bytes(stream.read())
    stream.seek(position)
    return data


def _as_encoded(source: Any) -> Encoded | None:
    if is_path(source):
        text = os.fsdecode(source)
        if text.startswith(("http://", "https://")):
            raise ImageError("it is a URL. Download it, and pass the file or its bytes.")
        return absolute(text)
    if isinstance(source, bytes | bytearray) or (
        isinstance(source, memoryview) and source.ndim == 1
    ):
        return bytes(source)
    if hasattr(source, "savefig"):
        buffer = io.BytesIO()
        source.savefig(buffer, format="png", dpi="figure")
        return buffer.getvalue()
    return _read_stream(source) if hasattr(source, "read") else None


def _path_of(source: Any) -> str | None:
    if is_path(source):
        return os.fsdecode(source)
    attribute = "filename" if is_pillow_image(source) else "name" if hasattr(source, "read") else ""
    path = getattr(source, attribute, None)
    return path if isinstance(path, str) and path else None


def is_array(source: Any) -> bool:
    """Whether the source is only pixels, and not a file that could have layers."""
    if is_path(source):
        return os.fsdecode(source).lower().endswith(".npy")
    is_bytes = isinstance(source, bytes | bytearray | memoryview)
    return not (is_bytes or isinstance(source, LayeredFile) or hasattr(source, "read"))


def _load(source: Any, layer: str | None, channels: str | None, keep_file: bool) -> Loaded:
    if isinstance(source, LayeredFile):
        _check_unchanged(source)
        return Loaded(read_encoded(source.encoded, layer, channels), False, source)
    if (encoded := _as_encoded(source)) is not None:
        raster = read_encoded(encoded, layer, channels)
        is_kept = keep_file and bool(raster.layers)
        return Loaded(raster, False, LayeredFile(encoded, _digest(encoded)) if is_kept else None)
    if is_pillow_image(source):
        if channels not in (None, "hwc"):
            raise OptionError("channels", channels, "a PIL image has its own layout")
        raster, data = read_pillow(source, layer)
        file = LayeredFile(data, _digest(data)) if data and len(raster.layers) > 1 else None
        return Loaded(raster, data is None, file)
    if isinstance(source, list | tuple | memoryview) or any(
        hasattr(source, protocol) for protocol in (*_ARRAY_PROTOCOLS, "detach")
    ):
        return Loaded(raster_from_array(source, channels), True)
    raise ImageError(f"it is not an image. {_KINDS}")


def _check_unchanged(file: LayeredFile) -> None:
    if _digest(file.encoded) != file.digest:
        raise ImageError("the file has changed since it was opened. Open it again by its path.")


def open_layers(file: LayeredFile) -> AbstractContextManager[ImageFile]:
    """Opens the file once for reading many layers. `load` would open it again for each."""
    _check_unchanged(file)
    return open_file(file.encoded)


def load(
    source: Any,
    *,
    layer: str | None = None,
    channels: str | None = None,
    name: str | None = None,
    keep_file: bool = False,
) -> Loaded:
    """Reads any source. It adds the image's name to a reader's error."""
    path = _path_of(source)
    try:
        loaded = _load(source, layer, channels, keep_file)
        if layer is not None and not loaded.raster.layers:
            raise ImageError(f"it has no layers, so {layer!r} cannot be read. Leave layer unset.")
    except OptionError:
        raise
    except (ImageError, OSError, ValueError, MemoryError) as error:
        kind = "array" if type(source).__name__ == "ndarray" else f"{type(source).__name__} object"
        label = path if path is not None else name
        subject = f"the {kind}" if label is None else f'"{label}"'
        cause = (
            "there is not enough memory. Free some." if isinstance(error, MemoryError) else error
        )
        raise ImageError(printable(f"Cannot read {subject}: {cause}")) from error.__cause__
    if name is None and path is not None:
        name = os.path.basename(path)
    raster = loaded.raster
    raster = replace(
        raster,
        name=name and printable(name),
        is_array=is_array(source),
        is_layer_chosen=layer is not None,
    )
    return loaded._replace(raster=raster)
