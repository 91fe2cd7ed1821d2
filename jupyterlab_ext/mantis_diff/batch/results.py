"""The verdicts of a run, and their output as JSON and CSV."""

import csv
import heapq
import io
import json
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..describing.statistics import as_measure
from ..measuring.definition import MetricDefinition
from ..records.table import badness
from .verdicts import STATUSES, Verdict

MOST_PICTURED = 100
MOST_VIEWED_BYTES = 50_000_000
"""The most packed pixel data that a report holds for its viewer."""
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


class Results:
    """The verdicts of a run. Only the worst keep their pictures, to limit memory use."""

    def __init__(self, ranking_metric: MetricDefinition, skipped: Sequence[str] = ()) -> None:
        self.ranking_metric = ranking_metric
        self.skipped = skipped
        """The paths of the files that are not images."""
        self._warned = 0
        self.verdicts: list[Verdict] = []
        self.counts: Counter[str] = Counter(dict.fromkeys(STATUSES, 0))
        self._pictured: list[tuple[tuple[Any, ...], int]] = []

    def _badness(self, verdict: Verdict) -> tuple[Any, ...]:
        measured = badness(verdict.metrics, self.ranking_metric) if verdict.metrics else ()
        return -STATUSES.index(verdict.status), verdict.passed_with_warning, not measured, measured

    def add(self, verdict: Verdict) -> None:
        if verdict.pictures:
            heapq.heappush(self._pictured, (self._badness(verdict), -len(self.verdicts)))
        self.verdicts.append(verdict)
        self.counts[verdict.status] += 1
        self._warned += verdict.passed_with_warning
        if len(self._pictured) > MOST_PICTURED:
            self.verdicts[-heapq.heappop(self._pictured)[1]].pictures = {}

    def worst_first(self) -> list[Verdict]:
        return sorted(self.verdicts, key=self._badness, reverse=True)

    def tally(self) -> str:
        """A summary such as "2 failed, 98 passed (3 with a warning)"."""
        words = {"error": "in error"}
        counts = (f"{n} {words.get(status, status)}" for status, n in self.counts.items() if n)
        return ", ".join(counts) + (f" ({self._warned} with a warning)" if self._warned else "")

    @property
    def status(self) -> str:
        """The status of the whole run. An unmatched file counts as a failure."""
        if self.counts["error"]:
            return "error"
        return "passed" if self.counts["passed"] == len(self.verdicts) else "failed"


def skipped_sentence(paths: Sequence[str]) -> str:
    files = "1 file that is" if len(paths) == 1 else f"{len(paths)} files that are"
    return f"skipped {files} in no image format that can be read"


def _strict(value: Any) -> Any:
    return as_measure(value) if isinstance(value, float) else value


def as_json(results: Results, *, is_single: bool) -> str:
    rows = [{key: _strict(value) for key, value in v.row().items()} for v in results.verdicts]
    whole = {"status": results.status, "counts": results.counts, "pairs": rows}
    whole["skipped"] = list(results.skipped)
    return json.dumps(rows[0] if is_single else whole, indent=2, allow_nan=False)


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        value = " ".join(value)
    # A spreadsheet would run such text as a formula.
    is_formula = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value


def as_csv(results: Results) -> str:
    rows = [verdict.row() for verdict in results.verdicts]
    text = io.StringIO()
    writer = csv.DictWriter(text, max((list(row) for row in rows), key=len))
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    return text.getvalue()
