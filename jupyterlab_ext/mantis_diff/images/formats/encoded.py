"""An encoded image, on disk or in memory, in each form that a decoder may ask for."""

import io
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory

from ...errors import ImageError
from ..paths import TEMP_REMEDY
from .signatures import HEAD_SIZE, format_of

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


class EncodedFile:
    """Everything that this opens or copies stays available until `stack` closes."""

    def __init__(self, encoded: Encoded, stack: ExitStack) -> None:
        self._encoded = encoded
        self.stack = stack
        self._stream = open_encoded(encoded)
        stack.enter_context(self._stream)
        self.format = format_of(self._stream.read(HEAD_SIZE))

    def rewound(self) -> io.BytesIO | io.BufferedReader:
        self._stream.seek(0)
        return self._stream

    @cached_property
    def data(self) -> bytes:
        return self._encoded if isinstance(self._encoded, bytes) else self.rewound().read()

    @cached_property
    def path(self) -> Path:
        """A path for OpenImageIO, which picks its reader by suffix and treats `?` as special."""
        given = self._encoded
        is_fitting = isinstance(given, Path) and given.suffix.lower() in self.format.suffixes
        if is_fitting and str(given).isprintable() and "?" not in str(given):
            return Path(str(given))
        with self.temp_file() as path, path.open("wb") as copy:
            copyfileobj(self.rewound(), copy)
        return path

    @contextmanager
    def temp_file(self) -> Iterator[Path]:
        """A new path with the format's suffix, to be written within the block."""
        try:
            folder = self.stack.enter_context(TemporaryDirectory(prefix="mantis-diff-"))
            yield Path(folder, "image" + self.format.suffixes[0])
        except OSError as error:
            raise ImageError(
                f"it could not be copied to the temp folder ({error.strerror}). {TEMP_REMEDY}"
            ) from None
