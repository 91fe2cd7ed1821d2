"""The pipe between the kernel and its renderer: each packet is a length, then that many bytes."""

import json
import struct
from collections.abc import Callable
from typing import IO, Any

_LENGTH = struct.Struct("<Q")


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


def read_packet(
    pipe: IO[bytes], room_for: Callable[[int], bytearray | memoryview] = bytearray
) -> memoryview:
    data = memoryview(room_for(_read_length(pipe)))
    _fill(pipe, data)
    return data


def read_packet_into(pipe: IO[bytes], view: memoryview) -> int:
    """Reads a packet into the start of `view`, and returns its length."""
    length = _read_length(pipe)
    _fill(pipe, view[:length])
    return length
