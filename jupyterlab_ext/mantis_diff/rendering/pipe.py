"""The pipe between the kernel and its renderer: each packet is a length, then that many bytes."""

import json
import mmap
import struct
import sys
from contextlib import suppress
from typing import IO, Any

_LENGTH = struct.Struct("<Q")
_HUGE_PAGE_BYTES = 2 * 2**20


def write_packet(pipe: IO[bytes], data: bytes | bytearray | memoryview, length: int = 0) -> None:
    """Writes one packet. Data that is shorter than `length` is padded with zeros."""
    view = memoryview(data).cast("B")
    zeros = bytes(max(0, length - len(view)))
    for rest in (memoryview(_LENGTH.pack(len(view) + len(zeros))), view, memoryview(zeros)):
        while rest:
            rest = rest[pipe.write(rest) :]


def write_message(pipe: IO[bytes], message: dict[str, Any]) -> None:
    write_packet(pipe, json.dumps(message).encode())


def _fill(pipe: Any, view: memoryview) -> None:
    while view:
        count = pipe.readinto(view)
        if not count:
            raise EOFError
        view = view[count:]


def _read_length(pipe: IO[bytes]) -> int:
    header = bytearray(_LENGTH.size)
    _fill(pipe, memoryview(header))
    return int(_LENGTH.unpack(header)[0])


def _room_for(length: int) -> memoryview:
    """A buffer for a packet, in huge pages where possible.

    Setting up an image's memory in small pages takes longer than reading it from the pipe.
    """
    if sys.platform == "linux" and length > _HUGE_PAGE_BYTES:
        pages = mmap.mmap(-1, length, flags=mmap.MAP_PRIVATE)
        with suppress(AttributeError, OSError):
            pages.madvise(mmap.MADV_HUGEPAGE)
        return memoryview(pages)
    return memoryview(bytearray(length))


def read_packet(pipe: IO[bytes]) -> memoryview:
    data = _room_for(_read_length(pipe))
    _fill(pipe, data)
    return data


def read_packet_into(pipe: IO[bytes], view: memoryview) -> int:
    """Reads a packet into the start of `view`, and returns its length."""
    length = _read_length(pipe)
    _fill(pipe, view[:length])
    return length
