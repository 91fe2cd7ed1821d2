"""The HTML pages that the command line writes, and the pairs that a report's viewer opens."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..comparison.model import Comparison
from ..images.image import Image
from ..images.printable import printable
from ..measuring.registry import MetricChoice
from ..notes import warnings_held
from ..page.export import write_page
from ..page.packed_study import PackedStudy
from ..page.study import TooLarge, pack_study
from .standard import Standard

if TYPE_CHECKING:
    from .verdicts import Judge, Verdict


def _strip_metrics(standard: Standard) -> tuple[MetricChoice, ...]:
    """The metrics to show in the view.

    There are none if its values would not match the verdict's.
    """
    return () if standard.is_adjusted else (*standard.limits.on_quality, *standard.metrics)


def _write(judge: "Judge", path: Path, sources: tuple[Any, Any], title: str, result: str) -> None:
    (a, b), standard = sources, judge.standard
    with warnings_held():  # The verdicts already hold these warnings.
        comparison = Comparison(
            a,
            b,
            layer=standard.reading.layer,
            data_range=standard.reading.data_range,
            shown_metrics=_strip_metrics(standard),
            **judge.shading,
        )
    write_page(path, comparison, title, [result, standard.view_remark])


def write_pair_page(
    judge: "Judge", verdict: "Verdict", path: Path, images: tuple[Image, Image]
) -> None:
    names = (printable(str(file)) for file in (verdict.files.a, verdict.files.b))
    _write(judge, path, images, " and ".join(names), verdict.headline)


def write_folders_page(judge: "Judge", path: Path, folders: tuple[Path, Path], tally: str) -> None:
    """Writes one page for two folders, with each pair as a frame."""
    _write(judge, path, folders, " and ".join(printable(str(one)) for one in folders), tally)


def study_within(judge: "Judge", comparison: Comparison, *, explains: bool) -> PackedStudy | None:
    comparison.shown_metrics = _strip_metrics(judge.standard)
    try:
        return pack_study(comparison, judge.most_study_bytes, explains=explains)
    except TooLarge:
        return None
