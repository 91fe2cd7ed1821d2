"""What the figure shows: its pictures and numbers, before they are laid out."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...comparison.model import Comparison
from ...errors import ImageError
from ...images.image import Image, raster_of
from ...images.option_error import OptionError
from ...images.pairing import pair_both, stored_rows
from ...images.raster import Pixels, Raster
from ...json_object import JsonObject
from ...measuring.area import lies_within
from ...measuring.compare import compare
from ...measuring.definition import MetricDefinition
from ...measuring.map_range import map_range
from ...measuring.measured_pair import with_pixels
from ...measuring.metrics import Metrics
from ...measuring.registry import DEFAULT_RANKING, MetricChoice, definitions_of, listed
from ...notes import WarningNote, labelled, warn_about, warnings_held
from ...rendering import planner
from ..legend import colored, range_legend_of
from ..panes import Pane, image_panes
from ..table import has_stray_nonfinite
from .crops import Crop, checked_crops, chosen_crops, disagreement
from .scores import ScoreText, score_texts, title_of

_DEFAULT_MAP = "flip"
_STRAYS = WarningNote("It has NaN or infinite values that A lacks, which its scores leave out.")


@dataclass(frozen=True)
class Content:
    names: list[str]
    """The names of the columns: the candidates, and then the reference."""
    overview: Pixels
    crops: list[tuple[Crop, list[Pixels]]]
    scores: list[tuple[str, list[ScoreText]]]
    """For each metric: its title, and a text for each candidate."""
    maps: list[Pixels]
    map_legend: JsonObject | None
    range_legend: JsonObject | None
    """The legend for images that are shown as data."""


def _measured(a: Image, name: str, b: Image, options: dict[str, Any]) -> Metrics:
    try:
        with warnings_held():
            result = compare(a, b, **options)
    except OptionError:
        raise
    except ImageError as error:
        raise ImageError(f"Cannot draw {name!r}. {error}") from None
    strays = [_STRAYS] if has_stray_nonfinite(result.as_dict()) else []
    warn_about(labelled(name, [*result.notes, *strays]))
    return result


def _paired(a: Image, candidates: list[Image]) -> list[Raster]:
    """A, followed by the candidates resized to A's size."""
    pairs = [pair_both(raster_of(a, copy=False), raster_of(b, copy=False)) for b in candidates]
    size = (a.width, a.height)
    return [pairs[0][0], *(with_pixels(b, stored_rows(b, slice(None), size)) for _, b in pairs)]


def _automatic_crops(now: Comparison, count: int, panes: list[Pane]) -> list[Crop]:
    reference, *candidates = panes
    interest = disagreement(pane.pixels() for pane in candidates)
    if not interest.any():  # There is one candidate, or all look alike.
        interest = disagreement(pane.pixels() for pane in (reference, candidates[0]))
    first = Crop(*now.region) if now.region else None
    # The region may have been selected on an earlier, larger image.
    fits = first and lies_within(first, reference.image.width, reference.image.height)
    return chosen_crops(interest, count, first if fits else None)


def _error_maps(
    metric: MetricDefinition, results: list[Metrics]
) -> tuple[list[Pixels], JsonObject]:
    maps = [getattr(result, f"{metric.name}_map") for result in results]
    if any(one is None for one in maps):
        rule = 'it gives no map; choose "flip", "ssim" or a Metric whose function returns one'
        raise OptionError("error_maps", metric.name, rule)
    best, worst = map_range(metric, maps)
    legend = planner.call("legendOf", f"// @legend magma {best!r} {worst!r}", 1)
    legend["label"] = metric.title
    return [colored(np.asarray(one), legend) for one in maps], legend


def content_of(
    now: Comparison,
    crops: Any,
    metrics: Any,
    error_maps: bool | MetricChoice | None,
    options: dict[str, Any],
) -> Content:
    # These two options must apply to the pictures as well as to the scores.
    now.update(**{name: options.pop(name) for name in ("layer", "data_range") if name in options})
    a, b = now.image_a, now.image_b
    candidates = dict(now.candidates or ({} if b is None else {b.name or "B": b}))
    if a is None or not candidates:
        raise ImageError("A figure needs image A, and B or candidates. Set them on the widget.")
    crops = checked_crops(crops, a.width, a.height)
    shown = listed(metrics) or (DEFAULT_RANKING,)
    mapped = (_DEFAULT_MAP,) if error_maps is True else listed(error_maps or None)[:1]
    options = {**options, "metrics": (*shown, *mapped)}
    results = [_measured(a, name, image, options) for name, image in candidates.items()]
    maps, map_legend = _error_maps(definitions_of(mapped)[0], results) if mapped else ([], None)

    images = _paired(a, list(candidates.values()))
    reference, *others = panes = image_panes(now, images)
    if isinstance(crops, int):
        crops = _automatic_crops(now, crops, panes)
    return Content(
        [*candidates, "Reference"],
        reference.pixels(),
        [(crop, [pane.pixels(crop=crop) for pane in (*others, reference)]) for crop in crops],
        [(title_of(metric), score_texts(metric, results)) for metric in definitions_of(shown)],
        maps,
        map_legend,
        range_legend_of(now, images),
    )
