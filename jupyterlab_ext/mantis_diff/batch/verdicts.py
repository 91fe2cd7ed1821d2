"""Checks a pair of files against the limits. The command line runs this task on any worker."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Literal, TypeVar, get_args

from ..images.folders import FilePair
from ..images.image import Image
from ..images.printable import printable
from ..images.raster import Raster
from ..json_object import JsonObject
from ..notes import warnings_in
from ..page.packed_study import PackedStudy
from ..records.markup import metrics_line
from .causes import causes_of_failure
from .many import reason_of
from .standard import Standard

Result = TypeVar("Result")

VerdictKind = Literal["error", "unmatched", "failed", "passed"]
STATUSES: tuple[VerdictKind, ...] = get_args(VerdictKind)
"""Worst first."""


@dataclass
class Verdict:
    files: FilePair
    status: VerdictKind = "passed"
    reasons: list[str] = field(default_factory=list)
    causes: tuple[str, ...] = ()
    """The sentences of `explain`, if the pair failed."""
    metrics: JsonObject = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    pictures: dict[str, bytes] = field(default_factory=dict)
    """PNGs by title, for a report."""
    legend: str = ""
    """HTML that explains the last picture's colours."""
    range_legend: str = ""
    """The same for A and B, if they are shown as data."""
    study: PackedStudy | None = None
    """What a report's viewer opens."""

    @property
    def name(self) -> str:
        return printable(self.files.name)

    @property
    def reason(self) -> str:
        return "; ".join(self.reasons)

    @property
    def summary(self) -> str:
        return metrics_line(self.metrics) if self.metrics else ""

    @property
    def warnings(self) -> list[str]:
        return warnings_in(self.notes)

    @property
    def passed_with_warning(self) -> bool:
        return self.status == "passed" and bool(self.warnings)

    @property
    def plain_notes(self) -> list[str]:
        """The notes that are not warnings."""
        return [note for note in self.notes if note not in self.warnings]

    @property
    def headline(self) -> str:
        return f"{self.status}: {self.reason}" if self.reason else self.status

    def add_error(self, error: Exception) -> "Verdict":
        self.status = "error"
        self.reasons.insert(0, reason_of(error))
        return self

    def row(self) -> JsonObject:
        a, b = (path and printable(str(path)) for path in (self.files.a, self.files.b))
        head = {"name": self.name, "a": a, "b": b, "status": self.status}
        words = {"notes": list(self.notes), "causes": list(self.causes)}
        return {**head, "reason": self.reason or None, **self.metrics, **words}


@dataclass(frozen=True)
class Judge:
    folder: Path
    """The folder that relative paths start from."""
    standard: Standard
    """Its mask, if it has one, is a path."""
    shading: JsonObject = field(default_factory=dict)
    """The shader settings that the user chose.

    If there are none, a report scales its diffs to make them visible.
    """
    diff_file: Path | None = None
    diff_folder: Path | None = None
    """The folder for the diff of each pair that fails."""
    page_file: Path | None = None
    wants_pictures: bool = False
    explains: bool = True
    """Whether to look for the causes of a failure."""
    most_study_bytes: int = 0
    """A pair with pictures is also packed for the viewer, if it fits in this many bytes."""
    is_alone: bool = False
    """Whether this is the only pair, so that the other cores are free."""

    def __call__(self, files: FilePair) -> Verdict:
        notes = (files.note,) if files.note else ()
        if files.a is None or files.b is None:
            reason = f"only in {'B' if files.a is None else 'A'}"
            return Verdict(files, "unmatched", [reason], notes=notes)
        verdict = Verdict(files, notes=notes)
        mask = self.standard.mask and self.folder / self.standard.mask
        try:
            images = self._read(files.a, files.b)
            finding = replace(self.standard, mask=mask).hold(*images)
            verdict.status = "failed" if finding.reasons else "passed"
            verdict.reasons, verdict.metrics = finding.reasons, finding.metrics
            verdict.notes += finding.notes
            if finding.reasons and self.explains:
                with self._beside(partial(causes_of_failure, finding.images)) as causes:
                    try:
                        self._draw(verdict, finding.images)
                    finally:
                        verdict.causes = causes()
            else:
                self._draw(verdict, finding.images)
            if self.page_file:
                from .pages import write_pair_page

                write_pair_page(self, verdict, self.folder / self.page_file, images)
        except Exception as error:
            verdict.add_error(error)
        return verdict

    def _read(self, a: Path, b: Path) -> tuple[Image, Image]:
        def read(path: Path) -> Image:
            return self.standard.read(self.folder / path)

        with self._beside(partial(read, b)) as second:
            return read(a), second()

    @contextmanager
    def _beside(self, task: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
        """Yields a function that returns the task's result.

        If this is the only pair, the task starts at once on another thread.
        """
        if self.is_alone:
            with ThreadPoolExecutor(1) as helper:
                yield helper.submit(task).result
        else:
            yield task

    def _diff_path(self, verdict: Verdict) -> Path | None:
        if self.diff_folder is None or verdict.status != "failed":
            return self.diff_file and self.folder / self.diff_file
        # The suffix is kept, because otherwise x.exr and x.png would share a diff.
        path = self.folder / self.diff_folder / f"{verdict.files.name}.diff.png"
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def _draw(self, verdict: Verdict, images: tuple[Raster, Raster]) -> None:
        path = self._diff_path(verdict)
        has_other_layer = images[0].is_layer_chosen and self.standard.all_layers
        differs = has_other_layer or not verdict.metrics.get("identical")
        is_shown = self.wants_pictures and (self.is_alone or differs)
        if not path and not is_shown:
            return
        # These modules load the planner, which a run without pictures does not need.
        from ..records.legend import legend_html, range_legend_html
        from . import pages, pictures

        comparison = pictures.comparison_of(images, **self.shading)
        if verdict.files.a:
            pictures.add_inputs(comparison, self.folder / verdict.files.a)
        if path:
            pictures.write_diff(path, comparison)
        if is_shown:
            if not self.shading:
                pictures.reveal_errors(comparison)
            if self.most_study_bytes:
                explains = self.explains and bool(verdict.reasons)
                verdict.study = pages.study_within(self, comparison, explains=explains)
            verdict.pictures = pictures.report_pictures(comparison)
            verdict.legend = legend_html(comparison)
            verdict.range_legend = range_legend_html(comparison, images)
