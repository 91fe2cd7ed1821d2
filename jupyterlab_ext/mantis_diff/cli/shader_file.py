"""Reading a shader file in any common encoding."""

import codecs
import re
from pathlib import Path

from ..errors import MantisError

_MOST_BYTES = 4 * 2**20
# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Code is mostly ASCII, whose high bytes in UTF-16 are zero.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 16:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # The code page is unknown, but only comments can depend on it. A wrong guess could turn a
        # byte into a line break. The second byte of a Shift JIS character can look like a
        # backslash, so it is dropped.
        legacy = re.sub(rb"[\x80-\xff]\\?", b"\xff", data.removeprefix(codecs.BOM_UTF8))
        return legacy.decode("ascii", "replace")


def read_shader(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise MantisError(f'Cannot read "{path}": {error.strerror}. Check the path.') from None
    if len(data) > _MOST_BYTES:
        raise MantisError(f'"{path}" is over {_MOST_BYTES >> 20} MiB. Give a file of shader text.')
    # DOS editors end a file with Ctrl+Z.
    return re.sub("\r+\n|\r", "\n", _decode(data)).lstrip("\ufeff").rstrip("\0\x1a")
