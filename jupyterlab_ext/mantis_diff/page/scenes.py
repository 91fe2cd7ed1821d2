"""The kernel's answers to a view about one frame: a `Scene` of src/widget/hosts/page."""

from collections.abc import Callable
from uuid import uuid4

from ..comparison.model import Comparison
from ..describing.descriptions import descriptions_of
from ..describing.scores import candidate_score
from ..describing.statistics import statistics
from ..describing.strip_metrics import metric_score
from ..errors import NoRendererError
from ..explaining.explain import explain_pair
from ..images.image import Image
from ..json_object import JsonObject
from ..notes import WarningNote
from ..records.panes import draw_output
from ..rendering import planner
from ..rendering.catalogue import presets
from .packing import PixelPack

_NO_OUTPUT = WarningNote(
    "The page shows this shader only in a browser with WebGPU, since no renderer was available "
    'to draw it. Install a GPU driver, or export with preset="rgb-diff".'
)


class SceneWriter:
    """Describes scenes, and packs their pixels. `check_size` is called after each image."""

    def __init__(self, check_size: Callable[[int], None], *, explains: bool) -> None:
        self._explains = explains
        self.pack = PixelPack()
        self.notes: list[str] = []
        self._check_size = check_size

    def scene(self, comparison: Comparison) -> JsonObject:
        copy = comparison.detached()
        self._add_images(copy)
        pairs = [self._pair(copy)] if copy.selected is None else []
        for name in copy.candidates:
            copy.selected = name
            pairs.append(self._pair(copy))
        candidates = pairs[0]["traits"]["_candidates"]
        for pair in pairs:  # The list is the same in every pair, so it is stored once.
            del pair["traits"]["_candidates"]
        traits = {"_candidates": candidates, "frame": copy.frame, "layer": layer_of(comparison)}
        return {"traits": traits, "pairs": pairs}

    def _add_images(self, comparison: Comparison) -> None:
        like = None
        for raster in comparison.rasters():
            if not raster.absence:
                self.pack.add(raster.id, raster.pixels, like)
                self._check_size(self.pack.size)
                like = like or (raster.id, raster.pixels)

    def _pair(self, comparison: Comparison) -> JsonObject:
        a, b = comparison.present_pair()
        pair: JsonObject = {
            "selected": comparison.selected,
            "traits": descriptions_of(comparison, {"image_a", "image_b", "candidates"}),
            "output": self._output(comparison),
            "statistics": None,
            "score": None,
            "explanation": None,
            "metrics": [],
        }
        if a and b:
            pair["statistics"] = statistics(a, b, None)
            if self._explains:
                pair["explanation"] = explain_pair(a, b).sentences
            pair["metrics"] = _strip_metrics(comparison)
            if comparison.candidates:
                pair["score"] = candidate_score(a, b, None, comparison.shown_metrics)
        return pair

    def _output(self, comparison: Comparison) -> str | None:
        """Packs the shader's output and returns its key. A browser draws the default itself."""
        images = comparison.pair()
        is_plain = comparison.shader == presets[planner.constant("DEFAULT_PRESET")].source
        if is_plain or _NO_OUTPUT in self.notes or any(one and one.absence for one in images):
            return None
        try:
            output = draw_output(comparison.render_settings(), images, view=comparison.view_route)
        except NoRendererError:
            self.notes.append(_NO_OUTPUT)
            return None
        key = uuid4().hex
        self.pack.add(key, output.pixels)
        self._check_size(self.pack.size)
        return key


def layered_images(comparison: Comparison) -> list[Image]:
    images = (comparison.image_a, comparison.image_b, *comparison.candidates.values())
    return [image for image in images if image is not None and image.layers]


def layer_of(comparison: Comparison) -> str | None:
    """The layer that all images show, whether it was chosen or is the files' default."""
    shown = {image.layer for image in layered_images(comparison)}
    return comparison.layer or (shown.pop() if len(shown) == 1 else None)


def _strip_metrics(comparison: Comparison) -> list[JsonObject]:
    """The scores of `shown_metrics`, and of the metric that the shader shows."""
    wanted = [(choice, None) for choice in comparison.shown_metrics]
    summary = planner.call("summaryOf", comparison.render_settings()) or {}
    if summary.get("kind") == "metric":
        wanted.append((summary["name"], summary["ppd"]))
    return [{"ppd": ppd, "score": metric_score(comparison, one, ppd, None)} for one, ppd in wanted]
