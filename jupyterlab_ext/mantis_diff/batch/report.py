"""The HTML report: one self-contained file, with the worst pairs first."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..page.markup import document, holder, paragraph
from ..records.markup import png_tag
from .results import MOST_PICTURED, MOST_VIEWED_BYTES, Results, skipped_sentence
from .verdicts import Verdict

_OPENER = '<button type="button" aria-expanded="false" hidden>Open in the viewer</button>'


def _section(verdict: Verdict) -> str:
    captions = [escape(title) for title in verdict.pictures]
    if captions and verdict.range_legend:
        captions[0] += f"<br>{verdict.range_legend}"
    if captions and verdict.legend:
        captions[-1] += f"<br>{verdict.legend}"
    figures = "".join(
        f"<figure>{png_tag(png, title)}<figcaption>{caption}</figcaption></figure>"
        for (title, png), caption in zip(verdict.pictures.items(), captions, strict=True)
    )
    still = f'<div class="still">{figures}</div>' if figures else ""
    return "".join(
        [
            f'<section class="{verdict.status}">',
            f"<h2><span>{verdict.status}</span> <bdi>{escape(verdict.name)}</bdi></h2>",
            paragraph("reason", verdict.reason),
            *(paragraph("cause", cause) for cause in verdict.causes),
            paragraph("quiet", verdict.summary),
            *(paragraph("warning", warning) for warning in verdict.warnings),
            *(paragraph("quiet", note) for note in verdict.plain_notes),
            holder(verdict.study, _OPENER + still) if verdict.study else still,
            "</section>\n",
        ]
    )


def _skipped(paths: Sequence[str]) -> str:
    if not paths:
        return ""
    items = "".join(f"<li><bdi>{escape(path)}</bdi></li>" for path in paths)
    return (
        f"<details><summary>The run {skipped_sentence(paths)}</summary><ul>{items}</ul></details>"
    )


def _guide(results: Results) -> str:
    verdicts = results.verdicts
    pictured = sum(bool(verdict.pictures) for verdict in verdicts)
    viewed = sum(verdict.study is not None for verdict in verdicts)
    sentences = [f"Worst first, by {results.ranking_metric.title}."] if len(verdicts) > 1 else []
    if pictured == MOST_PICTURED:
        sentences.append(f"The {MOST_PICTURED} worst pairs have pictures.")
    if viewed < pictured:
        sentences.append(
            f"The viewer opens {viewed} of the {pictured} with pictures, since a report holds "
            f"{MOST_VIEWED_BYTES / 1e6:g} MB of pixels at most. "
            "For any other pair, run mantis-diff a b -o pair.html."
        )
    return " ".join(sentences)


def as_html(results: Results, a: str, b: str, view_remark: str = "") -> str:
    has_view = any(verdict.study for verdict in results.verdicts)
    body = f"""<header>
<h1>{results.tally()}</h1>
<p><b>A</b> {escape(a)}</p>
<p><b>B</b> {escape(b)}</p>
{paragraph("quiet", _guide(results))}
{paragraph("quiet", view_remark if has_view else "")}
{_skipped(results.skipped)}
</header>
<main>
{"".join(map(_section, results.worst_first()))}</main>"""
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    return document(results.tally(), "report", body, has_view=has_view, style=style)
