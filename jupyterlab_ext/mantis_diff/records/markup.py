"""HTML and number formats that the records share.

Notebooks strip style sheets from untrusted output, and GitHub strips all style, so the layout is
plain tables, and no colour is set that a dark theme could clash with.
"""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

from ..measuring.definition import MetricLabel
from ..measuring.metrics import FIELDS, ROW_KEYS
from ..measuring.registry import builtin_metrics

LEFT = 'style="text-align:left;vertical-align:top"'
_PICTURE_CELL = 'style="text-align:left;vertical-align:top;padding:2px 6px 2px 0;border:0"'


def _is_users_metric(name: str, value: object) -> bool:
    return isinstance(value, float) and name not in FIELDS and name not in ROW_KEYS


def notable_metrics(rows: Sequence[Mapping[str, Any]]) -> list[MetricLabel]:
    """The metrics that are worth showing for any of the rows, in the order to show them."""
    known = builtin_metrics()
    names = {
        name: None
        for row in rows
        for name, value in row.items()
        if (known[name].is_shown(value) if name in known else _is_users_metric(name, value))
    }
    found = (known.get(name) or MetricLabel(name=name, title=name) for name in names)
    return sorted(found, key=lambda metric: metric.position)


def metrics_line(row: Mapping[str, Any]) -> str:
    """One line of text that summarizes a row from `Metrics.as_dict`."""
    if row["identical"]:
        return f"identical in all {row['pixels']:,} pixels"
    parts = {
        metric.name: f"{metric.title} {metric.text(row[metric.name])}"
        for metric in notable_metrics([row])
    }
    parts["differing"] = f"{row['differing']:,} of {row['pixels']:,} pixels differ"
    if row["max_abs"]:
        parts["max_abs"] += f" at ({row['max_abs_x']}, {row['max_abs_y']})"
    return ", ".join(parts.values())


def png_tag(png: bytes, alt: str) -> str:
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<img src="{source}" alt="{escape(alt)}" style="max-width:100%;height:auto">'


def picture_row(tag: str, contents: Iterable[str]) -> str:
    """A row of a table that lays out pictures, so it has no borders and no background."""
    cells = "".join(f"<{tag} {_PICTURE_CELL}>{content}</{tag}>" for content in contents)
    return f'<tr style="background:transparent">{cells}</tr>'


def verbatim(text: str) -> str:
    """Escapes text. A notebook typesets text between dollar signs, so that goes in <code>."""
    if "$" in text or "\\" in text:
        return f'<code style="white-space:pre-wrap">{escape(text)}</code>'
    return escape(text)
