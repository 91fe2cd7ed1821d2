"""The descriptions of a comparison's images, which are synced instead of their pixels."""

from collections.abc import Mapping, Set
from typing import Any

from ..comparison.guessed_range import described_warnings
from ..comparison.model import Comparison
from ..images.image import Image, absence_of, raster_of
from ..images.pairing import pair
from ..images.raster import Raster
from ..json_object import JsonObject
from ..rendering.inputs import describe_inputs
from ..rendering.picture import describe
from .strip_metrics import described_metrics

_SIDES = ("image_a", "image_b")


def _if_present(image: Image | None) -> Raster | None:
    return None if image is None or absence_of(image) else raster_of(image, copy=False)


def described_candidates(comparison: Comparison) -> list[JsonObject]:
    """The candidates, each as a `Candidate` of src/widget/host.ts."""
    a = _if_present(comparison.image_a)
    return [
        {
            "name": name,
            "images": describe(pair(a, _if_present(b))),
            "absence": absence_of(b),
            "inputs": describe_inputs(comparison.inputs_for(b)),
        }
        for name, b in comparison.candidates.items()
    ]


def descriptions_of(comparison: Comparison, changed: Set[str]) -> JsonObject:
    """The new values of the `Traits` of src/widget/link that depend on the changed traits."""
    descriptions: JsonObject = {}
    if not changed.isdisjoint(_SIDES):
        descriptions["_images"] = describe(comparison.present_pair())
        absences = map(absence_of, (comparison.image_a, comparison.image_b))
        descriptions["_absences"] = dict(zip("ab", absences, strict=True))
    if "frames" in changed and not comparison.frames:
        descriptions["_ahead"] = []
    if not changed.isdisjoint((*_SIDES, "_lineup", "_watch_problems")):
        descriptions["_warnings"] = described_warnings(comparison)
    if descriptions or "candidates" in changed:
        descriptions["_value_range"] = comparison.value_range()
    if not changed.isdisjoint(("candidates", "image_a", "shader", "_metric_maps")):
        descriptions["_candidates"] = described_candidates(comparison)
    if not changed.isdisjoint((*_SIDES, "shader", "inputs", "_metric_maps")):
        descriptions["_inputs"] = describe_inputs(comparison.found_inputs())
    if "shown_metrics" in changed:
        descriptions["_shown_metrics"] = described_metrics(comparison)
    return descriptions


def replaced_rasters(values_before: Mapping[str, Any]) -> list[Raster]:
    """The A and B that a step replaced."""
    images = (values_before.get(side) for side in _SIDES)
    return [raster_of(image, copy=False) for image in images if image is not None]
