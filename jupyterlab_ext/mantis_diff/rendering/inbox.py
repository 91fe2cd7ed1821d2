"""The packets that the renderer's process has received and not yet used."""

import mmap
import os
import queue
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO

from .pipe import read_packet

_HUGE_PAGE_BYTES = 2 * 2**20
# Setting up new memory for an image takes longer than reading the image from the pipe. So the
# memory of the last pair is kept for the next, unless it is larger than this for each image.
_LARGEST_KEPT = 64 * 2**20
# Reuse pays in a loop. After this long without a packet, the memory is worth more to the user.
_IDLE_SECONDS = 2


def _new_pages(length: int) -> mmap.mmap:
    if sys.platform != "linux":
        return mmap.mmap(-1, length)
    pages = mmap.mmap(-1, length, flags=mmap.MAP_PRIVATE)
    with suppress(AttributeError, OSError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    return pages


class Inbox:
    """One thread calls `listen`, and another calls `take`."""

    def __init__(self) -> None:
        self._packets: queue.SimpleQueue[memoryview] = queue.SimpleQueue()
        self._kept: deque[mmap.mmap] = deque(maxlen=2)

    def listen(self, pipe: IO[bytes]) -> None:
        """Queues packets. Exits when the kernel closes the pipe, even during a shader."""
        try:
            while True:
                self._packets.put(read_packet(pipe, self._room_for))
        finally:
            os._exit(0)

    @contextmanager
    def take(self, when_idle: Callable[[], None] = lambda: None) -> Iterator[memoryview]:
        """Waits for the next packet. Its memory may be reused once the block has ended.

        If the wait is long, this frees the memory that was kept and calls `when_idle`.
        """
        try:
            packet = self._packets.get(timeout=_IDLE_SECONDS)
        except queue.Empty:
            self._kept.clear()
            when_idle()
            packet = self._packets.get()
        yield packet
        if isinstance(packet.obj, mmap.mmap) and len(packet.obj) <= _LARGEST_KEPT:
            self._kept.append(packet.obj)

    def _room_for(self, length: int) -> bytearray | memoryview:
        if length <= _HUGE_PAGE_BYTES:
            return bytearray(length)
        with suppress(IndexError):
            if len(pages := self._kept.pop()) >= length:
                return memoryview(pages)[:length]
        return memoryview(_new_pages(length))
