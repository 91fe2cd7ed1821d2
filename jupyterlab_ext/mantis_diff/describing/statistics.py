"""What the view's metrics strip shows: the `Statistics` of src/widget/statistics.ts."""

import math
from typing import Any

import numpy as np

from ..images.image import image_of
from ..images.raster import Raster
from ..measuring.area import select
from ..measuring.blocks import absolute_errors, blocks, settle_nonfinite
from ..measuring.compare import compare
from ..measuring.histogram import channel_statistics, error_histogram
from ..measuring.metrics import Metrics
from ..measuring.registry import definitions_of

Region = tuple[int, int, int, int]

ALWAYS_IN_STRIP = ("psnr", "rmse", "mae", "max_abs")


def as_measure(value: float) -> float | str | None:
    """A float as strict JSON, which has no infinity or NaN. They become a string and None."""
    return value if math.isfinite(value) else None if math.isnan(value) else str(value)


def _worst(a: Raster, b: Raster, region: Region | None, metrics: Metrics) -> tuple[int, int] | None:
    """The first pixel with the largest error in any channel."""
    if metrics.alpha_max_abs <= metrics.max_abs:
        return metrics.max_abs_at if metrics.max_abs else None
    # The metrics locate only the largest colour error, so search for the alpha error.
    largest, place = 0.0, None
    for block in blocks(a, b, select(a, region)):
        with np.errstate(all="ignore"):
            errors = absolute_errors(block)
        settle_nonfinite(block, errors)
        pixel = int(errors[:, -1].argmax())
        if errors[pixel, -1] > largest:
            largest, place = float(errors[pixel, -1]), block.locate(pixel)
    return place


def statistics(a: Raster, b: Raster, region: Region | None) -> dict[str, Any]:
    """The statistics of a paired A and B, with B stretched to A's size."""
    metrics = compare(image_of(a), image_of(b), region=region, resize=True)
    row = metrics.as_dict()
    measures = ("mae", "rmse", "psnr", "max_abs", "alpha_max_abs")
    counts = ("differing", "nonfinite", "pixels", "identical")
    return {
        "scores": [
            {**metric.describe(), "value": as_measure(float(row[metric.name]))}
            for metric in definitions_of(ALWAYS_IN_STRIP)
        ],
        **{name: as_measure(getattr(metrics, name)) for name in measures},
        **{name: getattr(metrics, name) for name in counts},
        "worst": _worst(a, b, region, metrics),
        "histogram": error_histogram(a, b, region),
        "channels": region and channel_statistics(a, b, region),
    }
