"""Sharing work among the cores. NumPy releases the GIL, so threads will do."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from typing import TypeVar

import numpy as np

from ..parallel import local_cores

Item = TypeVar("Item")

# Each holds the GIL for a part of its time, so more would only wait for each other.
_MOST_THREADS = 4


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(_MOST_THREADS - 1, "mantis-diff-tiles")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def for_each(task: Callable[[Item], None], items: Iterable[Item]) -> None:
    """The caller works too, so a batch that already fills the pool waits for nothing."""
    waiting = deque(items)

    def work() -> None:
        with np.errstate(all="ignore"):
            while True:
                try:
                    item = waiting.popleft()
                except IndexError:
                    return
                task(item)

    others: list[Future[None]] = []
    with suppress(RuntimeError):  # No thread can start, as while Python exits.
        for _ in range(min(local_cores(), _MOST_THREADS, len(waiting)) - 1):
            others.append(_pool().submit(work))
    try:
        work()
    finally:
        waiting.clear()
    for other in others:
        if not other.cancel():
            other.result()
