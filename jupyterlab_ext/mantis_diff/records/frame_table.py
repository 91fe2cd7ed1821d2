"""Tables over a comparison's frames, with a row for each frame or with each candidate's means."""

import math
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from ..comparison.frame_notes import some_of
from ..comparison.frame_tasks import frame_task, measure_frame, tested_in
from ..comparison.model import Comparison
from ..errors import ImageError
from ..images.option_error import OptionError
from ..images.paths import anchored_path
from ..measuring.registry import listed, ranking_metric
from ..notes import WarningNote, warn_about, warnings_in
from ..parallel import check_executor, in_order
from ..progress import with_progress
from .table import Row, Table, rank, ranked

_MOST_WARNINGS = 5
_NOT_AVERAGED = ("rank", "name", "frame", "max_abs_x", "max_abs_y")


def _measured(
    comparison: Comparison, executor: Executor | None, options: Mapping[str, Any]
) -> Iterator[tuple[str, list[Row]]]:
    names = comparison.frames or ("",)
    tasks = (frame_task(comparison, index) for index in range(len(names)))
    results = in_order(
        partial(measure_frame, options=options), tasks, executor, lambda x: x.is_light
    )
    for name, result in zip(
        names, with_progress(results, len(names), "Measuring", "frame"), strict=True
    ):
        if isinstance(result, OptionError | TypeError):
            raise result
        if isinstance(result, Exception):
            error = f"{type(result).__name__}: {result}"
            result = {tested: {"error": error} for tested in tested_in(comparison)}
        yield name, [{"name": tested, **row} for tested, row in result.items()]


def _summary(values: list[Any]) -> Any:
    if all(isinstance(value, bool) for value in values):
        return all(values)
    if all(isinstance(value, Real) for value in values):
        with np.errstate(invalid="ignore"):
            return float(np.mean(values))
    return values[0] if all(value == values[0] for value in values) else None


def _means(name: str, rows: Sequence[Row]) -> Row:
    measured = [row for row in rows if not row["error"]]
    missing = [row["frame"] for row in rows if row["error"]]
    counts = {"name": name, "frames": len(measured), "missing": missing}
    if not measured:
        return {**counts, "error": rows[0]["error"]}
    keys = [key for key in measured[0] if key not in _NOT_AVERAGED]
    means = {key: _summary([row.get(key) for row in measured]) for key in keys}
    if means["psnr"] == math.inf and not means["identical"]:
        cause = "since a frame has no error. Use mse, or see table(per_frame=True)"
        warn_about([WarningNote(f'The mean PSNR of "{name}" is infinite, {cause}.')])
    return counts | means


def _gaps(name: str, rows: Sequence[Row]) -> Iterator[str]:
    if failed := [row for row in rows if row["error"]]:
        yield WarningNote(
            f'{len(failed)} of the {len(rows)} frames of "{name}" were not measured, and are left '
            f"out of its means: {some_of([row['frame'] for row in failed])}. {failed[0]['error']} "
            "table(per_frame=True) gives each reason."
        )


def table_of(
    comparison: Comparison, options: Mapping[str, Any], per_frame: bool, executor: Executor | None
) -> Table:
    """The table of a detached comparison. `options` are passed to `compare`."""
    check_executor(executor)
    options = {**options, "metrics": listed(options["metrics"])}
    if not (comparison.frames or per_frame):
        return rank(comparison.image_a, tested_in(comparison), **options)
    options["mask"] = anchored_path(options.get("mask"))
    metric = ranking_metric(options["metrics"])
    rows = [
        {"frame": frame, **row}
        for frame, tested in _measured(comparison, executor, options)
        for row in ranked(tested, metric)
    ]
    if rows and all(row["error"] for row in rows):
        raise ImageError(f"No frame could be measured. {rows[0]['error']}")
    by_name = {name: [row for row in rows if row["name"] == name] for name in tested_in(comparison)}
    warn_about(note for name, own in by_name.items() for note in _gaps(name, own))
    notes = [note for row in rows for note in row.pop("notes", ())]
    warn_about(warnings_in(notes)[:_MOST_WARNINGS])
    if per_frame:
        return Table(rows)
    return Table(ranked([_means(name, own) for name, own in by_name.items()], metric))
