"""Ranking candidates against a reference."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import ImageError
from ..images.image import Image
from ..images.option_error import OptionError
from ..measuring.compare import compare
from ..measuring.definition import MetricDefinition
from ..measuring.registry import MetricChoices, listed, ranking_metric
from .markup import LEFT, notable_metrics, verbatim

Row = dict[str, Any]

_LABELS = ("frame", "rank", "name", "frames")
_MOST_ROWS_SHOWN = 200


def _cell(tag: str, key: str, value: object) -> str:
    text = "" if value is None else verbatim(str(value))
    return f"<{tag} {LEFT}>{text}</{tag}>" if key in ("frame", "name") else f"<{tag}>{text}</{tag}>"


class Table(list[Row]):
    """A plain list of dicts, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        metrics = notable_metrics([row for row in self if not row.get("error")])
        labels = [key for key in _LABELS if any(key in row for row in self)] or ["rank", "name"]
        head = "".join(_cell("th", key, key) for key in labels)
        head += "".join(f"<th>{verbatim(metric.title)}</th>" for metric in metrics)

        def line(row: Row) -> str:
            cells = [_cell("td", key, row.get(key)) for key in labels]
            if row.get("error"):
                cells.append(f'<td colspan="{len(metrics)}" {LEFT}>{verbatim(row["error"])}</td>')
            else:
                cells += [f"<td>{one.text(row.get(one.name, math.nan))}</td>" for one in metrics]
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(map(line, self[:_MOST_ROWS_SHOWN]))
        if (more := len(self) - _MOST_ROWS_SHOWN) > 0:
            span = len(labels) + len(metrics)
            body += f'<tr><td colspan="{span}" {LEFT}>and {more} more rows</td></tr>'
        head = f"<thead><tr>{head}</tr></thead>"
        return f'<table style="table-layout:auto">{head}<tbody>{body}</tbody></table>'


def has_stray_nonfinite(row: Mapping[str, Any]) -> bool:
    """Whether only one image has a NaN or an infinity at some pixel. The means do not show it."""
    return math.inf in (row["max_abs"], row["alpha_max_abs"])


def badness(row: Mapping[str, Any], metric: MetricDefinition) -> tuple[bool, float, int]:
    """A sort key that puts the best row first."""
    return has_stray_nonfinite(row), metric.badness(row[metric.name]), row["differing"]


def ranked(rows: Sequence[Row], metric: MetricDefinition) -> list[Row]:
    """The rows with their ranks, best first. Rows with an error come last, and have no rank."""
    measured = sorted((x for x in rows if not x.get("error")), key=lambda x: badness(x, metric))
    failed = [{"rank": None, **row} for row in rows if row.get("error")]
    return [{"rank": place, **row} for place, row in enumerate(measured, 1)] + failed


def rank(
    reference: Image | None,
    candidates: Mapping[str, Image],
    metrics: MetricChoices,
    **options: Any,
) -> Table:
    """Ranks the candidates, best first, by the first of `metrics` or else by PSNR."""
    metrics = listed(metrics)
    rows = []
    for name, image in candidates.items():
        try:
            result = compare(reference, image, metrics=metrics, **options)
        except OptionError:
            raise
        except ImageError as error:
            raise ImageError(f"Cannot rank {name!r}. {error}") from None
        rows.append({"name": name, **result.as_dict()})
    return Table(ranked(rows, ranking_metric(metrics)))
