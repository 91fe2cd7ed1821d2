"""Ranking candidates against a reference."""

import math
from collections.abc import Mapping
from typing import Any

from ..errors import ImageError
from ..images.image import Image
from ..images.option_error import OptionError
from ..measuring.compare import compare
from ..measuring.definition import MetricDefinition
from ..measuring.registry import MetricChoices, listed, ranking_metric
from .markup import notable_metrics, verbatim

Row = dict[str, Any]


class Table(list[Row]):
    """A plain list of dicts, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        metrics = notable_metrics(self)
        left = 'style="text-align:left"'
        head = "".join(f"<th>{verbatim(metric.title)}</th>" for metric in metrics)
        body = "".join(
            f"<tr><td>{row.get('rank', '')}</td><td {left}>{verbatim(str(row.get('name')))}</td>"
            + "".join(f"<td>{one.text(row.get(one.name, math.nan))}</td>" for one in metrics)
            + "</tr>"
            for row in self
        )
        head = f"<thead><tr><th>rank</th><th {left}>name</th>{head}</tr></thead>"
        return f'<table style="table-layout:auto">{head}<tbody>{body}</tbody></table>'


def has_stray_nonfinite(row: Mapping[str, Any]) -> bool:
    """Whether one image has a NaN or an infinity that the other lacks, which no mean shows."""
    return math.inf in (row["max_abs"], row["alpha_max_abs"])


def badness(row: Mapping[str, Any], metric: MetricDefinition) -> tuple[bool, float, int]:
    """Sorts the best first."""
    return has_stray_nonfinite(row), metric.badness(row[metric.name]), row["differing"]


def rank(
    reference: Image | None,
    candidates: Mapping[str, Image],
    metrics: MetricChoices,
    **options: Any,
) -> Table:
    """Best first by the first of `metrics`, or else by PSNR."""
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
    rows.sort(key=lambda row: badness(row, ranking_metric(metrics)))
    return Table({"rank": place, **row} for place, row in enumerate(rows, 1))
