"""Running a task over many items: a batch in order, or the parts of one image on all cores."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache, partial
from threading import get_ident
from typing import TypeVar

import numpy as np

from .images.option_error import OptionError

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_THREADS = 16
# Each thread holds the GIL for part of its time, so more threads on one image would only wait.
_MOST_SHARING = 4
FARM_WINDOW = 512
"""Enough tasks in flight to keep a large cluster busy."""

# The threads that are working on an item of a batch, each of which keeps a core busy.
_busy_threads: set[int] = set()


def usable_cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1


def local_cores() -> int:
    return min(usable_cores(), _MOST_THREADS)


def check_executor(executor: object) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise OptionError("executor", executor, "give one such as ThreadPoolExecutor(4)")


@contextmanager
def _executor_or_threads(executor: Executor | None) -> Iterator[Executor]:
    """Yields the executor, or a pool of threads if there is none.

    Threads are enough, because decoders and NumPy release the GIL, and they can share one renderer.
    """
    if hasattr(executor, "get_executor"):  # A Dask client, whose own futures are of another kind.
        yield executor.get_executor(pure=False)  # type: ignore[union-attr]
    elif executor is not None:
        yield executor
    else:
        threads = ThreadPoolExecutor(local_cores(), "mantis-diff")
        try:
            yield threads
        finally:
            threads.shutdown(wait=False, cancel_futures=True)


def _keeping_core_busy(task: Callable[[Item], Result], item: Item) -> Result:
    _busy_threads.add(get_ident())
    try:
        return task(item)
    finally:
        _busy_threads.discard(get_ident())


def in_order(
    task: Callable[[Item], Result],
    items: Iterable[Item],
    executor: Executor | None,
    is_light: Callable[[Item], bool] = lambda item: True,
) -> Iterator[Result | Exception]:
    """Yields each item's result in order, or the exception that it raised.

    Only a few items are submitted ahead. With an executor, many more are if `is_light` is true for
    them.
    """
    pending: deque[Future[Result]] = deque()
    if executor is None:
        task = partial(_keeping_core_busy, task)

    def oldest() -> Result | Exception:
        try:
            return pending[0].result()
        except CancelledError:
            return CancelledError("the executor dropped the task; is its scheduler still up?")
        except Exception as error:
            return error
        finally:
            pending.popleft().cancel()

    with _executor_or_threads(executor) as chosen:
        try:
            for item in items:
                try:
                    pending.append(chosen.submit(task, item))
                except Exception as error:  # The executor is broken, or cannot send this item.
                    pending.append(Future())
                    pending[-1].set_exception(error)
                window = FARM_WINDOW if executor and is_light(item) else 2 * local_cores()
                while pending and (len(pending) >= window or pending[0].done()):
                    yield oldest()
            while pending:
                yield oldest()
        finally:
            for future in pending:
                future.cancel()


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(_MOST_SHARING - 1, "mantis-diff-tiles")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)
    os.register_at_fork(after_in_child=_busy_threads.clear)


def for_each(task: Callable[[Item], None], items: Iterable[Item], least_each: int = 1) -> None:
    """Runs `task` on the parts of one image, on several cores.

    Threads are enough, because NumPy releases the GIL. The calling thread works too, and other
    threads help only on cores that no batch is using, and only if each gets `least_each` items.
    """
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
    cores = local_cores() - len(_busy_threads - {get_ident()})
    with suppress(RuntimeError):  # Threads cannot always start, for example while Python exits.
        for _ in range(min(cores, _MOST_SHARING, len(waiting) // least_each) - 1):
            others.append(_pool().submit(work))
    try:
        work()
    finally:
        waiting.clear()
    for other in others:
        if not other.cancel():
            other.result()
