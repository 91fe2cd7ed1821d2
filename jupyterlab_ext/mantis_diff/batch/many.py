"""The public `compare_many`."""

import os
from collections.abc import Iterable, Iterator, Sized
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import ImageError, MantisError
from ..images.image import Image, image_of
from ..images.pair_options import PairOptions
from ..images.paths import anchored_path, is_path
from ..images.printable import printable
from ..measuring.compare import compare
from ..measuring.registry import listed
from ..notes import WarningNote, warn_about, warnings_held, warnings_in
from ..parallel import check_executor, in_order
from ..progress import with_progress
from .measure import check_options

Row = dict[str, Any]


def _as_it_is_now(source: Any, layer: str | None) -> Any:
    """Copies an array, tensor or figure, which a generator may reuse for its next frame."""
    if is_path(source) or isinstance(source, Image | bytes):
        return source
    try:
        raster = PairOptions(layer).loose_raster(source)
    except ImageError:
        return source  # Its row will have the error.
    return image_of(replace(raster, pixels=raster.pixels.copy()))


def reason_of(error: Exception) -> str:
    is_ours = isinstance(error, MantisError)
    return printable(str(error) if is_ours else f"{type(error).__name__}: {error}")


def _label(source: Any) -> str | None:
    if isinstance(source, Image):
        return source.name
    return printable(os.fsdecode(source)) if is_path(source) else None


def _measure(pair: tuple[Any, ...], options: dict[str, Any]) -> Row:
    # Errors are caught here, because a traceback would keep the images in memory, and a cluster
    # would log it.
    try:
        if len(pair) != 2:
            raise MantisError("This is not a pair. Give each as (a, b).")
        with warnings_held():  # Nobody would see warnings that a worker issued.
            result = compare(*pair, **options)
        warnings = list(map(str, warnings_in(result.notes)))
        return {**result.as_dict(), "error": None, **({"warnings": warnings} if warnings else {})}
    except Exception as error:
        return {"error": reason_of(error)}


def compare_many(
    pairs: Iterable[tuple[Any, Any]], *, executor: Executor | None = None, **options: Any
) -> list[Row]:
    """Runs `compare` on each pair (a, b), and returns one dict for each pair, in order.

    Each row has `a` and `b` (paths or names), the keys of `Metrics.as_dict`, and `error`, which is
    normally None. If a pair cannot be compared, `error` holds the reason and the row has no
    metrics. If a pair gives a `MantisWarning`, `warnings` holds the texts. Each distinct warning is
    also issued once. You can pass the rows straight to `pandas.DataFrame`.

    Args:
        pairs: any iterable. A generator is read only a little ahead of the work. Paths are read by
            the workers.
        executor: any `concurrent.futures` executor, or a Dask client. The default is local threads.
        options: the options of `compare`.
    """
    check_executor(executor)
    options["metrics"] = listed(options.get("metrics"))
    check_options(**options)
    options["mask"] = anchored_path(options.get("mask"))
    rows: list[Row] = []

    def labelled() -> Iterator[tuple[Any, ...]]:
        for given in pairs:
            pair = tuple(given) if isinstance(given, Iterable) and not is_path(given) else ()
            a, b = map(_label, pair) if len(pair) == 2 else (None, None)
            rows.append({"a": a, "b": b})
            if not isinstance(pairs, list | tuple):
                pair = tuple(_as_it_is_now(source, options.get("layer")) for source in pair)
            yield tuple(map(anchored_path, pair))

    total = len(pairs) if isinstance(pairs, Sized) else None
    task = partial(_measure, options=options)
    results = in_order(task, labelled(), executor, lambda pair: all(map(is_path, pair)))
    for index, result in enumerate(with_progress(results, total, "Comparing", "pair")):
        rows[index] |= {"error": reason_of(result)} if isinstance(result, Exception) else result
    warn_about(WarningNote(text) for row in rows for text in row.get("warnings", ()))
    return rows
