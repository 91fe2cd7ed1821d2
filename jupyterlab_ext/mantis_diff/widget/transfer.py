"""Bytes on their way to or from a browser, in numbered chunks."""

import threading
from collections import OrderedDict
from typing import Any
from uuid import uuid4

from ..errors import MantisError
from ..rendering import planner

CHUNK_BYTES: int = planner.constant("CHUNK_BYTES")
MOST_UPLOAD_BYTES = 2**31
# A browser that disconnects leaves its transfers unfinished, so only the latest few are kept.
_MOST_OPEN = 4


def chunk_of(data: memoryview, index: int) -> memoryview:
    return data[index * CHUNK_BYTES : (index + 1) * CHUNK_BYTES]


def chunk_count(data: memoryview) -> int:
    return -(-len(data) // CHUNK_BYTES)


class Transfers:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: OrderedDict[str, memoryview] = OrderedDict()

    def offer(self, data: memoryview, key: str | None = None) -> dict[str, Any]:
        """Keeps `data` for the browser to read, and returns a `Blob` of src/widget/hosts/link."""
        key = key or uuid4().hex
        with self._lock:
            self._open[key] = data
            self._open.move_to_end(key)
            while len(self._open) > _MOST_OPEN:
                self._open.popitem(last=False)
        return {"id": key, "size": len(data)}

    def get(self, key: str) -> memoryview | None:
        with self._lock:
            if key in self._open:
                self._open.move_to_end(key)
            return self._open.get(key)

    def take(self, key: str) -> memoryview | None:
        with self._lock:
            return self._open.pop(key, None)

    def write(self, key: str, size: int, index: int, chunk: memoryview) -> None:
        if size > MOST_UPLOAD_BYTES:
            raise MantisError(
                f"{size / 2**30:.1f} GiB is more than the {MOST_UPLOAD_BYTES >> 30} GiB that a "
                "browser may send. Open the file by its path in the kernel."
            )
        data = self.get(key)
        if data is None:
            if index > 0:
                raise MantisError("Too many transfers ran at once, and one was dropped. Try again.")
            self.offer(data := memoryview(bytearray(size)), key)
        chunk_of(data, index)[:] = memoryview(chunk).cast("B")

    def clear(self) -> None:
        with self._lock:
            self._open.clear()
