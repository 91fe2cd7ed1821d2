"""A progress bar for long work, in a notebook or a terminal."""

import math
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 0.5
_MOST_UPDATES = 100


def with_progress(items: Iterable[T], total: int | None, title: str, unit: str) -> Iterator[T]:
    """Yields the items and shows a progress bar, unless the work ends quickly."""
    from tqdm.auto import tqdm

    # Limit the number of updates, because a log file keeps every one.
    step = math.ceil((total or 1) / _MOST_UPDATES)
    with tqdm(
        items, title, total, unit=unit, delay=QUIET_SECONDS, mininterval=0.25, miniters=step
    ) as bar:
        yield from bar
