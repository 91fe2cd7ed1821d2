"""The score beside a candidate's name: the `CandidateScore` of src/widget/statistics.ts."""

from ..images.image import image_of
from ..images.raster import Raster
from ..json_object import JsonObject
from ..measuring.compare import compare
from ..measuring.registry import MetricChoices, listed, ranking_metric
from ..records.table import badness
from .statistics import Region, as_measure


def candidate_score(
    a: Raster, b: Raster, region: Region | None, metrics: MetricChoices = ()
) -> JsonObject:
    """Scores B by the first of `metrics`, or by PSNR if there are none.

    B is stretched to A's size, as in the strip.
    """
    first = listed(metrics)[:1]
    metric = ranking_metric(first)
    row = compare(image_of(a), image_of(b), metrics=first, region=region, resize=True).as_dict()
    return {
        **metric.describe(),
        "value": as_measure(float(row[metric.name])),
        "badness": [as_measure(float(part)) for part in badness(row, metric)],
    }
