"""How a comparison's images follow its `layer` and `data_range`.

The images that it holds are always read under both, so whatever takes them need not know of either.
"""

from collections.abc import Mapping
from typing import Any

from ..images.image import Image, loose_raster_of, with_raster
from ..images.pair_options import PairOptions, at_default_layer, has_chosen
from ..images.ranges import checked_range, with_pair_range

READING_TRAITS = ("layer", "data_range", "image_a", "candidates", "image_b")
"""In the order in which they are set."""


def _images_in(values: Mapping[str, Any]) -> list[Any]:
    sides = (values.get("image_a"), values.get("image_b"))
    return [
        image for image in (*sides, *values.get("candidates", {}).values()) if image is not None
    ]


def _is_of_another_layer(source: Any, layer: str | None) -> bool:
    is_chosen = isinstance(source, Image) and loose_raster_of(source).is_layer_chosen
    return is_chosen and layer is not None and not has_chosen(source, layer)


def read_together(now: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The `READING_TRAITS` to set for these changes. It may decode files, so hold no lock."""
    wanted = {**now, **changes}
    # As a new B ends the choice of a candidate, an image of another layer ends that of a layer.
    if "layer" not in changes and any(
        _is_of_another_layer(source, now["layer"]) for source in _images_in(changes)
    ):
        wanted["layer"] = None
    options = PairOptions(wanted["layer"], checked_range(wanted["data_range"]))
    has_new_layer = "layer" in changes and wanted["layer"] != now["layer"]
    reread: dict[Image, Image] = {}  # B is often a candidate too, and is read once.

    def kept(image: Image) -> Image:
        if image not in reread:
            new = image
            if has_new_layer:
                new = options.image(image) if options.layer else at_default_layer(image)
            reread[image] = with_raster(
                new, with_pair_range(loose_raster_of(new), options.data_range)
            )
        return reread[image]

    values = {name: wanted[name] for name in ("layer", "data_range")}
    is_reread = has_new_layer or wanted["data_range"] != now["data_range"]
    for name in ("image_a", "candidates", "image_b"):
        if name in changes or is_reread:
            read, given = options.image if name in changes else kept, wanted[name]
            if name == "candidates":
                values[name] = {key: read(source) for key, source in given.items()}
            else:
                values[name] = None if given is None else read(given)
    has_new_candidates = changes.get("candidates") and values["candidates"] != now["candidates"]
    if has_new_candidates and "image_b" not in changes:
        values.pop("image_b", None)  # It will be one of them.
    return values
