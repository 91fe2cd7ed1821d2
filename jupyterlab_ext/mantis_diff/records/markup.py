"""HTML and number formats that the records share.

Notebooks strip style sheets from untrusted output, and GitHub strips all style, so the layout is
plain tables, and no colour is set that a dark theme could clash with.
"""

import base64
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

LEFT = 'style="text-align:left;vertical-align:top"'

METRIC_TITLES = {
    "psnr": "PSNR",
    "ssim": "SSIM",
    "flip": "FLIP",
    "relmse": "relMSE",
    "smape": "SMAPE",
    "mae": "MAE",
    "rmse": "RMSE",
    "max_abs": "max error",
    "alpha_max_abs": "max alpha error",
    "differing": "differing",
    "nonfinite": "non-finite",
}
_ONLY_IF_PRESENT = ("alpha_max_abs", "nonfinite")


def metric_text(name: str, value: float) -> str:
    if name == "psnr":
        return f"{value:.2f} dB"
    return f"{value:,}" if isinstance(value, int) else f"{value:.5g}"


def notable_metrics(rows: Iterable[Mapping[str, Any]]) -> list[str]:
    """The metrics worth a reader's eye in any of the rows, in the order to show them."""
    found = {name for row in rows for name in row if row[name] or name not in _ONLY_IF_PRESENT}
    return [name for name in METRIC_TITLES if name in found]


def metrics_line(row: Mapping[str, Any]) -> str:
    """From the keys of `Metrics.as_dict`."""
    if row["identical"]:
        return f"identical in all {row['pixels']:,} pixels"
    parts = {
        name: f"{METRIC_TITLES[name]} {metric_text(name, row[name])}"
        for name in notable_metrics([row])
    }
    parts["differing"] = f"{row['differing']:,} of {row['pixels']:,} pixels differ"
    if row["max_abs"]:
        parts["max_abs"] += f" at ({row['max_abs_x']}, {row['max_abs_y']})"
    return ", ".join(parts.values())


def png_tag(png: bytes, alt: str) -> str:
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<img src="{source}" alt="{escape(alt)}" style="max-width:100%;height:auto">'


def verbatim(text: str) -> str:
    """Text that stays text. A notebook would typeset what lies between dollars, but not in code."""
    if "$" in text or "\\" in text:
        return f'<code style="white-space:pre-wrap">{escape(text)}</code>'
    return escape(text)
