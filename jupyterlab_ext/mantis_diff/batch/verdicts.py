"""Holding a pair of files to the limits: the command line's task, which may run on any worker."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..images.arrays import settled
from ..images.formats.writing import write_image
from ..images.image import image_of, loose_raster_of
from ..images.pairing import pair_both
from ..images.printable import printable
from ..images.raster import Raster
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..records.markup import metrics_line
from .folders import FilePair
from .limits import Limits
from .many import reason_of
from .measure import size_mismatch

VerdictKind = Literal["error", "unmatched", "failed", "passed"]
STATUSES: tuple[VerdictKind, ...] = ("error", "unmatched", "failed", "passed")
"""Worst first."""

_REPORT_PANE_SIDE = 400


@dataclass
class Verdict:
    files: FilePair
    status: VerdictKind = "passed"
    reasons: list[str] = field(default_factory=list)
    metrics: JsonObject = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    pictures: dict[str, bytes] = field(default_factory=dict)
    """PNGs by title, for a report."""
    legend: str = ""
    """HTML that explains the last picture's colours."""

    @property
    def name(self) -> str:
        return printable(self.files.name)

    @property
    def reason(self) -> str:
        return "; ".join(self.reasons)

    @property
    def summary(self) -> str:
        return metrics_line(self.metrics) if self.metrics else ""

    def add_error(self, error: Exception) -> "Verdict":
        self.status = "error"
        self.reasons.insert(0, reason_of(error))
        return self

    def row(self) -> JsonObject:
        a, b = (path and printable(str(path)) for path in self.files[1:])
        head = {"name": self.name, "a": a, "b": b, "status": self.status}
        return {**head, "reason": self.reason or None, **self.metrics, "notes": list(self.notes)}


@dataclass(frozen=True)
class Judge:
    folder: Path
    """Where relative paths start."""
    limits: Limits
    metrics: tuple[str, ...] = ()
    mask: Path | None = None
    shading: JsonObject = field(default_factory=dict)
    """The settings that the user chose. With none, a report's diffs are amplified to be seen."""
    diff_file: Path | None = None
    diff_folder: Path | None = None
    """Gets the diff of each pair that fails."""
    wants_pictures: bool = False
    is_alone: bool = False
    """No other pair is keeping the cores busy."""

    def __call__(self, files: FilePair) -> Verdict:
        if files.a is None or files.b is None:
            return Verdict(files, "unmatched", [f"only in {'B' if files.a is None else 'A'}"])
        verdict = Verdict(files)
        try:
            images = self._read(files.a, files.b)
            self._measure(verdict, *images)
            self._draw(verdict, *images)
        except Exception as error:
            verdict.add_error(error)
        return verdict

    def _read(self, a: Path, b: Path) -> tuple[Raster, Raster]:
        def read(path: Path) -> Raster:
            return loose_raster_of(self.folder / path)

        if not self.is_alone:
            return read(a), read(b)
        with ThreadPoolExecutor(1) as helper:
            second = helper.submit(read, b)
            return read(a), second.result()

    def _measure(self, verdict: Verdict, a: Raster, b: Raster) -> None:
        if mismatch := size_mismatch(a, b):
            verdict.reasons = [mismatch]
        else:
            result = compare(
                image_of(a),
                image_of(b),
                metrics=(*self.metrics, *self.limits.on_quality),
                threshold=self.limits.threshold,
                mask=self.mask and self.folder / self.mask,
            )
            verdict.metrics, verdict.notes = result.as_dict(), result.notes
            verdict.reasons = self.limits.failures(verdict.metrics)
        verdict.status = "failed" if verdict.reasons else "passed"

    def _diff_path(self, verdict: Verdict) -> Path | None:
        if self.diff_folder is None or verdict.status != "failed":
            return self.diff_file and self.folder / self.diff_file
        # The whole name stays, or x.exr and x.png would share a diff.
        path = self.folder / self.diff_folder / f"{verdict.files.name}.diff.png"
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def _draw(self, verdict: Verdict, a: Raster, b: Raster) -> None:
        path = self._diff_path(verdict)
        is_shown = self.wants_pictures and (self.is_alone or not verdict.metrics.get("identical"))
        if not path and not is_shown:
            return
        # These load the planner, which numbers alone never need.
        from ..records import panes
        from ..records.legend import legend_html
        from ..rendering.settings import Settings

        images = pair_both(settled(a, copy=False), settled(b, copy=False))
        settings = Settings()
        settings.update(**self.shading)
        if path:
            output = panes.draw_output(settings.render_settings(), images)
            write_image(path, output.pixels, output.space, output.alpha)
        if is_shown:
            if not self.shading:
                settings.scale = panes.revealing_scale(images)
            shown = (*panes.input_panes(settings, images), panes.output_pane(settings, images))
            for title, pane in zip(("A", "B", panes.output_title(settings)), shown, strict=True):
                verdict.pictures[title] = pane.png(_REPORT_PANE_SIDE)
            verdict.legend = legend_html(settings)
