"""One run of the command, from its flags to its results."""

import os
from argparse import Namespace
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..batch.limits import LIMIT_KEYWORDS, Limits
from ..batch.measure import check_options
from ..batch.report import as_html
from ..batch.results import MOST_VIEWED_BYTES, Results, as_csv, as_json
from ..batch.standard import Standard
from ..batch.verdicts import Judge, Verdict
from ..errors import MantisError
from ..images.folders import FilePair, FolderPairs, pair_folders
from ..images.image import Image
from ..images.pair_options import PairOptions
from ..images.printable import printable
from ..measuring.registry import ranking_metric
from ..parallel import in_order
from .cluster import connected
from .console import Progress, complain, say
from .metric_flags import limits_in, measuring_options
from .outputs import check_outputs, page_path, write_text
from .shader_file import read_shader
from .warning_log import WarningLog, tell_of_skipped


def _pairs(a: Path, b: Path) -> FolderPairs:
    if a.is_dir() and b.is_dir():
        return pair_folders(a, b)
    for folder, other in ((a, b), (b, a)):
        if folder.is_dir():
            kind = "is a file" if other.exists() else "does not exist"
            raise MantisError(
                f'"{folder}" is a folder, but "{other}" {kind}. Give two files or two folders.'
            )
    return FolderPairs([FilePair(b.name, a, b)], [])


def _shading(arguments: Namespace) -> dict[str, Any]:
    """The shader settings that were given.

    An error in them would affect every pair, so it is raised now.
    """
    shader = arguments.shader and read_shader(arguments.shader)
    given = {"preset": arguments.preset, "shader": shader, "scale": arguments.scale}
    chosen = {name: value for name, value in given.items() if value is not None}
    if chosen:
        from traitlets import TraitError

        from ..comparison.model import Comparison
        from ..rendering.inputs import declared_names

        try:
            # Each pair has its own inputs, so blank ones are used for this check.
            blanks = dict.fromkeys(declared_names(shader or ""), ((0.0,),))
            comparison = Comparison(**chosen, inputs=blanks)
        except TraitError as error:
            raise MantisError(error) from None
        if comparison.preset is None and (fault := comparison.check_shader()):
            raise MantisError(f"{arguments.shader}: {fault}")
    return chosen


def _judge(arguments: Namespace, is_single: bool) -> Judge:
    keywords = {keyword: getattr(arguments, keyword) for keyword in LIMIT_KEYWORDS}
    limits = Limits.checked(
        arguments.threshold, arguments.max_differing, limits_in(arguments), **keywords
    )
    reading = PairOptions.checked(arguments.layer, arguments.data_range)
    metrics, options = tuple(arguments.metrics), measuring_options(arguments)
    check_options(metrics, threshold=limits.threshold, **options)
    if arguments.mask:
        Image(arguments.mask)
    judge = Judge(
        Path(os.getcwd() if arguments.scheduler else ""),
        Standard(limits, reading, arguments.all_layers, metrics, arguments.mask, options),
        _shading(arguments),
        wants_pictures=arguments.report is not None,
        explains=arguments.explains,
    )
    page = page_path(arguments)
    diffs = None if page else arguments.output
    if is_single:
        return replace(
            judge,
            diff_file=diffs,
            page_file=page,
            most_study_bytes=MOST_VIEWED_BYTES,
            is_alone=True,
        )
    return replace(judge, diff_folder=diffs)


def _verdicts(
    judge: Judge, pairs: list[FilePair], scheduler: str | None
) -> Generator[Verdict, None, None]:
    if judge.is_alone and scheduler is None:
        yield judge(pairs[0])
        return
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(connected(scheduler))
        for files, result in zip(pairs, in_order(judge, pairs, client), strict=True):
            yield Verdict(files).add_error(result) if isinstance(result, Exception) else result


def _run_batch(verdicts: Iterator[Verdict], total: int, results: Results, is_quiet: bool) -> None:
    progress, log = Progress(total), WarningLog(has_names=True)
    try:
        progress.show(0, "")
        for verdict in verdicts:
            results.add(verdict)
            if verdict.status != "passed" and not is_quiet:
                progress.clear()
                # A failure to print must not stop the run from writing its files.
                with suppress(MantisError):
                    note = f". {verdict.files.note}" if verdict.files.note else ""
                    say(f"{verdict.status:<10}{verdict.name}: {verdict.reason}{note}")
                    for cause in verdict.causes:
                        say(f"{'':<10}{cause}")
            if verdict.warnings:
                progress.clear()
                log.add(verdict)
            progress.show(len(results.verdicts), results.tally())
    finally:
        progress.clear()
    log.finish()
    tell_of_skipped(results.skipped)


def _add_studies(judge: Judge, results: Results, scheduler: str | None) -> None:
    """Reads the worst pairs again and packs them. Packing every pair would slow a long run."""
    pictured = [verdict for verdict in results.worst_first() if verdict.pictures]
    packer, room = (
        replace(judge, diff_folder=None, most_study_bytes=MOST_VIEWED_BYTES),
        MOST_VIEWED_BYTES,
    )
    with closing(_verdicts(packer, [one.files for one in pictured], scheduler)) as packed:
        for verdict, again in zip(pictured, packed, strict=True):
            if again.study and (room := room - again.study.size) < 0:
                break
            verdict.study = again.study


def _describe(verdict: Verdict) -> str:
    lines = (verdict.headline, *verdict.causes, verdict.summary, *verdict.plain_notes)
    return "\n  ".join(filter(None, lines))


def _write_files(arguments: Namespace, judge: Judge, results: Results) -> bool:
    """Writes the output files, and returns whether all were written.

    If one fails, the other files and the printed results are still produced.
    """

    def write_report(path: Path) -> None:
        if not judge.is_alone:
            _add_studies(judge, results, arguments.scheduler)
        a, b = printable(str(arguments.a)), printable(str(arguments.b))
        write_text(path, as_html(results, a, b, judge.standard.view_remark))

    def write_page(path: Path) -> None:
        from ..batch.pages import write_folders_page

        write_folders_page(judge, path, (arguments.a, arguments.b), results.tally())

    writers = (
        (arguments.csv, lambda path: write_text(path, as_csv(results))),
        (arguments.report, write_report),
        (None if judge.is_alone else page_path(arguments), write_page),
    )
    is_whole = True
    for path, write in writers:
        try:
            if path:
                write(path)
        except MantisError as error:
            complain(str(error))
            is_whole = False
    return is_whole


def run(arguments: Namespace) -> str:
    """Runs the comparison, and returns "passed", "failed" or "error"."""
    (pairs, skipped), is_single = _pairs(arguments.a, arguments.b), not arguments.a.is_dir()
    check_outputs(arguments, (path for files in pairs for path in (files.a, files.b)), is_single)
    judge = _judge(arguments, is_single)
    ranking = ranking_metric((*judge.standard.limits.on_quality, *judge.standard.metrics))
    results = Results(ranking, [printable(str(path)) for path in skipped])
    verdicts = _verdicts(judge, pairs, arguments.scheduler)
    if is_single:
        [verdict] = verdicts
        results.add(verdict)
        WarningLog(has_names=False).add(verdict)
        if verdict.status == "error":
            complain(verdict.reasons[0])
        text = verdict.summary if verdict.status == "error" else _describe(verdict)
    else:
        _run_batch(verdicts, len(pairs), results, arguments.json)
        text = results.tally()
    is_written = _write_files(arguments, judge, results)
    if text := as_json(results, is_single=is_single) if arguments.json else text:
        say(text)
    return results.status if is_written else "error"
