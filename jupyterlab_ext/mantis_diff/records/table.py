"""Ranking candidates against a reference."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import ImageError
from ..images.image import Image
from ..images.option_error import OptionError
from ..measuring.comparison import compare
from .markup import METRIC_TITLES, metric_text, notable_metrics, verbatim

Row = dict[str, Any]

_HIGHER_IS_BETTER = ("psnr", "ssim", "identical")


class Table(list[Row]):
    """A plain list of dicts, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        names = notable_metrics(self)
        left = 'style="text-align:left"'
        head = "".join(f"<th>{METRIC_TITLES[name]}</th>" for name in names)
        body = "".join(
            f"<tr><td>{row.get('rank', '')}</td><td {left}>{verbatim(str(row.get('name')))}</td>"
            + "".join(f"<td>{metric_text(name, row.get(name, math.nan))}</td>" for name in names)
            + "</tr>"
            for row in self
        )
        head = f"<thead><tr><th>rank</th><th {left}>name</th>{head}</tr></thead>"
        return f'<table style="table-layout:auto">{head}<tbody>{body}</tbody></table>'


def has_stray_nonfinite(row: Mapping[str, Any]) -> bool:
    """Whether one image has a NaN or an infinity that the other lacks, which no mean shows."""
    return math.inf in (row["max_abs"], row["alpha_max_abs"])


def badness(row: Mapping[str, Any], metric: str) -> tuple[bool, float, int]:
    """Sorts the best first."""
    value = -row[metric] if metric in _HIGHER_IS_BETTER else row[metric]
    return has_stray_nonfinite(row), math.inf if math.isnan(value) else value, row["differing"]


def rank(
    reference: Image | None,
    candidates: Mapping[str, Image],
    metrics: str | Iterable[str],
    **options: Any,
) -> Table:
    """Best first by the first of `metrics`, or else by PSNR."""
    names = [metrics] if isinstance(metrics, str) else list(metrics or ())
    rows = []
    for name, image in candidates.items():
        try:
            result = compare(reference, image, metrics=names, **options)
        except OptionError:
            raise
        except ImageError as error:
            raise ImageError(f"Cannot rank {name!r}. {error}") from None
        rows.append({"name": name, **result.as_dict()})
    rows.sort(key=lambda row: badness(row, names[0].lower() if names else "psnr"))
    return Table({"rank": place, **row} for place, row in enumerate(rows, 1))
