"""How the view would show a record's images."""

from collections.abc import Sequence

from ..comparison.model import Comparison
from ..images.raster import Raster
from ..json_object import JsonObject
from ..rendering import planner
from ..rendering.display.value_range import value_range
from ..rendering.settings import Settings


def image_look(settings: Settings, images: Sequence[Raster | None]) -> JsonObject:
    """The `Look` of src/plan/display/look.ts. A comparison's range covers its candidates too."""
    present = [image for image in images if image]
    values = settings.value_range() if isinstance(settings, Comparison) else value_range(present)
    chosen = {name: getattr(settings, name) for name in ("exposure", "display", "tonemap")}
    pair = {"a": present[0].describe() if present else None, "b": None}
    look: JsonObject = planner.call("imageLook", chosen, pair, values)
    return look
