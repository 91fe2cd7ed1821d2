"""A lasting record of a comparison, which needs no extension and no kernel."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from ..comparison.model import Comparison
from ..comparison.shown_error import mean_error
from ..images.image import channel_kind, image_of
from ..images.printable import printable
from ..images.raster import Raster
from ..measuring.area import lies_within
from ..measuring.compare import compare
from ..measuring.registry import MetricChoices, listed
from ..rendering import planner
from ..rendering.settings import Settings
from .digest import digest
from .legend import legend_html, range_legend_html
from .manifest import saved_settings
from .markup import LEFT, metrics_line, picture_row, png_tag, verbatim
from .panes import image_panes, output_pane, output_title
from .strip import strip_of

_PANE_SIDE = 480
_ALWAYS_LISTED = ("preset", "scale", "linear")
_NEVER_LISTED = ("shader", "mode", "viewport", "playing", "fps")


@dataclass(frozen=True, repr=False)
class Snapshot:
    """A record of a comparison that a notebook can show. `html` is for use in your own page."""

    html: str
    _text: str
    _png: str

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self.html

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, str]:
        # The PNG is for exports that have no HTML, such as PDF.
        return {"text/html": self.html, "image/png": self._png, "text/plain": self._text}


def _summary(image: Raster) -> str:
    layer = f", layer {image.layer}" if len(image.layers) > 1 else ""
    size = f"{image.width} x {image.height}"
    ends = ", range {:g}..{:g}".format(*image.data_range) if image.data_range else ""
    kind = f"{channel_kind(image)} {image.pixels.dtype.name}"
    return f"{size} {kind}, {image.space.name}{ends}{layer}"


def _settings_line(settings: Settings) -> str:
    defaults = Settings()
    # Any click in the view moves `touch`, so it is listed only if the shader reads it.
    shader = settings.shader
    unread = () if planner.call("readsTouch", shader, source=shader) else ("touch",)
    return ", ".join(
        f"{name}={value!r}"
        for name, value in saved_settings(settings).items()
        if name not in (*_NEVER_LISTED, *unread)
        and (name in _ALWAYS_LISTED or value != getattr(defaults, name))
    )


def _measures(
    comparison: Comparison, metrics: MetricChoices
) -> tuple[list[tuple[str, str]], list[str]]:
    """Returns the lines of metrics, which include all in the view's strip, and the notes."""
    a, b = images = comparison.pair()
    if not (a and b):
        return [], [note for image in images if image for note in image.notes]
    summary = planner.call("summaryOf", comparison.render_settings()) or {}
    on_screen = listed(summary.get("name"))
    chosen = (*listed(metrics), *on_screen, *comparison.shown_metrics)
    options = {"ppd": summary["ppd"]} if summary.get("ppd") else {}

    def measure(area: Sequence[int] | None) -> tuple[str, list[str]]:
        result = compare(
            image_of(a), image_of(b), metrics=chosen, region=area, resize=True, **options
        )
        line = metrics_line(result.as_dict())
        if summary.get("kind") == "mean" and not result.identical:
            line += f", mean of the output at scale 1: {mean_error(comparison, area):.5g}"
        return line, list(result.notes)

    line, notes = measure(None)
    lines, region = [("Metrics", line)], comparison.region
    # The region may have been selected on an earlier, larger image.
    if region and lies_within(region, a.width, a.height):
        lines.append(("Region", f"{tuple(region)}: {measure(region)[0]}"))
    return lines, notes


def _facts(comparison: Comparison, metrics: MetricChoices) -> list[tuple[str, str]]:
    lines, notes = _measures(comparison, metrics)
    return [*lines, ("Settings", _settings_line(comparison)), *(("Note", note) for note in notes)]


def _row(title: str, content: str) -> str:
    return f"<tr><th {LEFT}>{title}</th><td {LEFT}>{content}</td></tr>"


def _html(
    caption: str | None,
    panes: dict[str, bytes],
    legends: list[str],
    rows: list[str],
    shader: str | None,
) -> str:
    pictures = picture_row("th", map(verbatim, panes))
    pictures += picture_row("td", map(png_tag, panes.values(), panes))
    if any(legends):
        pictures += picture_row("td", legends)
    parts = [
        f"<p><strong>{verbatim(caption)}</strong></p>" if caption else "",
        f'<table style="table-layout:fixed;width:100%;max-width:{len(panes) * _PANE_SIDE}px;'
        f'margin:0">{pictures}</table>',
        f'<table style="table-layout:auto;margin:8px 0">{"".join(rows)}</table>',
    ]
    if shader is not None:
        code = f'<pre style="margin:4px 0;white-space:pre-wrap"><code>{escape(shader)}</code></pre>'
        parts.append(f"<details open><summary>Shader</summary>{code}</details>")
    return f"<div>{''.join(parts)}</div>"


def take_snapshot(comparison: Comparison, caption: object, metrics: MetricChoices) -> Snapshot:
    caption = None if caption is None else printable(str(caption))
    images = comparison.pair()
    view = comparison.view_route
    panes = [*image_panes(comparison, images), output_pane(comparison, images, view=view)]
    facts = _facts(comparison, metrics)
    rows = [_row(title, verbatim(text)) for title, text in facts]
    titles = []
    for side, image, label in zip("AB", images, (None, comparison.selected), strict=True):
        if image:
            name = label or image.name
            titles.append(f"{side}: {name}" if name else side)
            summary = ", ".join(filter(None, (image.name, _summary(image))))
            sha = f"SHA-256 {digest(image)}"
            facts.append((titles[-1], f"{summary}, {sha}"))
            small = f'<small style="word-break:break-all">{sha}</small>'
            rows.append(_row(side, f"{verbatim(summary)}<br>{small}"))
    titles.append(output_title(comparison))
    pngs = {title: pane.png(_PANE_SIDE) for title, pane in zip(titles, panes, strict=True)}
    legends = [range_legend_html(comparison, images)] * (len(panes) - 1) + [legend_html(comparison)]
    shader = comparison.shader if comparison.preset is None else None
    lines = [caption or "Snapshot", *(f"  {title}: {text}" for title, text in facts), shader]
    return Snapshot(
        _html(caption, pngs, legends, rows, shader),
        "\n".join(filter(None, lines)),
        strip_of(panes),
    )
