"""What a view is told of a comparison's images, in place of their pixels."""

from collections.abc import Mapping, Set
from typing import Any

from ..comparison.guessed_range import described_warnings
from ..comparison.model import Comparison
from ..images.image import raster_of
from ..images.raster import Raster
from ..json_object import JsonObject
from ..rendering.inputs import describe_inputs
from ..rendering.picture import describe

_SIDES = ("image_a", "image_b")


def descriptions_of(comparison: Comparison, changed: Set[str]) -> JsonObject:
    """The new values of the `Traits` of src/widget/link that depend on the changed traits."""
    descriptions: JsonObject = {}
    if not changed.isdisjoint(_SIDES):
        descriptions["_images"] = describe(comparison.present_pair())
    if not changed.isdisjoint((*_SIDES, "_lineup", "_watch_problems")):
        descriptions["_warnings"] = described_warnings(comparison)
    if "candidates" in changed:
        descriptions["_candidates"] = [
            {"name": name, "id": raster_of(image, copy=False).id}
            for name, image in comparison.candidates.items()
        ]
    if descriptions:
        descriptions["_value_range"] = comparison.value_range()
    if not changed.isdisjoint(("image_a", "shader", "inputs")):
        descriptions["_inputs"] = describe_inputs(comparison.found_inputs())
    return descriptions


def replaced_rasters(values_before: Mapping[str, Any]) -> list[Raster]:
    """The images that a step took off the screen."""
    images = (values_before.get(side) for side in _SIDES)
    return [raster_of(image, copy=False) for image in images if image is not None]
