"""The HTML report: one file, worst first, with no script and nothing to fetch."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..records.markup import png_tag
from .results import MOST_PICTURED, Results, skipped_sentence
from .verdicts import Verdict

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def _paragraph(kind: str, text: str) -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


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
    return "".join(
        [
            f'<section class="{verdict.status}">',
            f"<h2><span>{verdict.status}</span> <bdi>{escape(verdict.name)}</bdi></h2>",
            _paragraph("reason", verdict.reason),
            _paragraph("quiet", verdict.summary),
            *(_paragraph("warning", warning) for warning in verdict.warnings),
            *(_paragraph("quiet", note) for note in verdict.notes if note not in verdict.warnings),
            f"<div>{figures}</div>" if figures else "",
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


def as_html(results: Results, a: str, b: str) -> str:
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    order = f"Worst first, by {results.ranking_metric.title}."
    if sum(bool(verdict.pictures) for verdict in results.verdicts) == MOST_PICTURED:
        order += f" The {MOST_PICTURED} worst pairs have pictures."
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{results.tally()} - MantisDiff</title>
<style>{style}</style>
</head>
<body>
<header>
<h1>{results.tally()}</h1>
<p><b>A</b> {escape(a)}</p>
<p><b>B</b> {escape(b)}</p>
{_paragraph("quiet", order if len(results.verdicts) > 1 else "")}
{_skipped(results.skipped)}
</header>
<main>
{"".join(map(_section, results.worst_first()))}</main>
</body>
</html>
"""
