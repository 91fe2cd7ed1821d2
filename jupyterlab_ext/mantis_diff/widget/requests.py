"""What a browser may ask for: the `KernelMethods` of src/widget/host.ts, and the link's own."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..comparison.guessed_range import apply_guessed_range
from ..comparison.model import Comparison
from ..describing.strip_metrics import metric_choices, metric_score, show_metric
from ..errors import MantisError
from ..images.formats.writing import encode_image
from ..images.image import Image
from ..images.pairing import pair
from ..images.ranges import as_stored_in
from ..images.raster import Pixels
from ..json_object import JsonObject
from ..notes import warnings_held
from ..rendering import planner
from ..rendering.inputs import describe_inputs
from ..rendering.picture import ImagePair, draw, output_tags
from ..rendering.renderer import bytes_of
from .connection import Connection
from .frame_requests import FRAME_METHODS
from .link import Reply
from .view_capture import picture_array

_REPLACED = "An image was replaced in the meantime. Try again."


@dataclass(frozen=True)
class Request:
    comparison: Comparison
    connection: Connection
    args: JsonObject
    data: memoryview


def _images_of(request: Request, key: str = "job") -> ImagePair:
    """The images that a view's job describes. The comparison may have replaced them since."""
    job = request.args[key]
    a, b = (job[side] and request.connection.find_image(job[side]["id"]) for side in "ab")
    if (job["a"] and not a) or (job["b"] and not b):
        raise MantisError(_REPLACED)
    return pair(a, b)


def _job_with_inputs(request: Request) -> JsonObject:
    """A view's job, with the pixels of each of its inputs attached."""
    job, link = request.args["job"], request.connection.link
    found: JsonObject = {
        name: link.find_image(one["id"]) if "id" in one else one["reason"]
        for name, one in job["settings"].get("inputs", {}).items()
    }
    if None in found.values():
        raise MantisError(_REPLACED)
    return {**job, "settings": job["settings"] | {"inputs": describe_inputs(found)}}


def _picture(request: Request) -> Pixels:
    """The picture that the view sent, or else the kernel's rendering of the view's job."""
    if "output" in request.args:
        return picture_array(request.args["output"], request.data)
    return draw(_job_with_inputs(request), _images_of(request))


def _render(request: Request) -> Reply:
    pixels = _picture(request)
    output = dict(zip(("height", "width", "channels"), pixels.shape, strict=True))
    return {**output, "dtype": pixels.dtype.name}, bytes_of(pixels)


def _require_present(request: Request) -> None:
    """Raises if a frame is absent. A view's job has no image for it, and would draw it as white."""
    for image in filter(None, request.comparison.pair()):
        image.require_present()


def _capture(request: Request) -> None:
    _require_present(request)
    a, _ = request.comparison.pair()
    request.comparison.set_trait("captured", as_stored_in(a, _picture(request)))


def _export_png(request: Request) -> Reply:
    _require_present(request)
    space, alpha = output_tags(_images_of(request))
    return None, memoryview(encode_image(_picture(request), space, "png", alpha))


def _region_of(request: Request) -> tuple[int, int, int, int] | None:
    area = request.args["region"]
    return (area["x"], area["y"], area["width"], area["height"]) if area else None


def _score(request: Request) -> Reply:
    from ..describing.scores import candidate_score

    a, b = _images_of(request, "images")
    metrics = request.comparison.shown_metrics
    return (candidate_score(a, b, _region_of(request), metrics) if a and b else None), None


def _metric_choices(request: Request) -> Reply:
    return metric_choices(request.comparison), None


def _metric_score(request: Request) -> Reply:
    name, ppd = request.args["name"], request.args["ppd"]
    return metric_score(request.comparison, name, ppd, _region_of(request)), None


def _show_metric(request: Request) -> None:
    show_metric(request.comparison, request.args["name"], request.args["isShown"])


def _explain(request: Request) -> Reply:
    a, b = _images_of(request, "images")
    return (request.connection.explanation.of(a, b) if a and b else None), None


def _corrected_pixels(request: Request) -> Reply:
    return None, request.connection.explanation.corrected_bytes(request.args["id"])


def _statistics(request: Request) -> Reply:
    from ..describing.statistics import statistics

    a, b = request.comparison.pair()
    region = _region_of(request)
    return (statistics(a, b, region) if a and b else None), None


def _report(request: Request) -> None:
    shader = request.args["shader"]
    errors = (planner.shader_error(found, shader) for found in request.args["diagnostics"])
    request.comparison.note_compiled(shader, next(errors, None))


def _load(request: Request) -> None:
    image = Image(bytes(request.data), name=request.args["name"])
    if request.args["side"] == "candidate":
        request.comparison.add_candidate(request.args["name"], image)
    else:
        request.comparison.replace_image(request.args["side"], image)


def _choose_layer(request: Request) -> None:
    request.comparison.choose_layer(request.args["side"], request.args["layer"])


def _apply_guessed_range(request: Request) -> None:
    apply_guessed_range(request.comparison)


def _swap(request: Request) -> None:
    request.comparison.swap()


def _save(request: Request) -> Reply:
    from ..records.saving import save_comparison

    path = Path(request.args["path"]).expanduser().absolute()
    if path.suffix != ".mantis":
        path = path.with_name(path.name + ".mantis")
    saved = request.args["overwrite"] or not path.exists()
    if saved:
        save_comparison(path, request.comparison)
    return {"saved": saved, "path": str(path)}, None


def _preview(request: Request) -> Reply:
    from ..records.preview import preview

    now = request.comparison.detached()
    return preview(now, is_awaited=True, heading=repr(request.comparison)), None


def _confirm(request: Request) -> None:
    if request.connection.state.confirm(request.comparison, request.args["revision"]):
        request.connection.link.settle()


def _accept_capture(request: Request) -> None:
    request.connection.captures.accept(request.args["id"])


def _finish_capture(request: Request) -> None:
    request.connection.captures.finish(request.args["id"], request.args, request.data)


_METHODS: dict[str, Callable[[Request], Reply | None]] = {
    **FRAME_METHODS,
    "acceptCapture": _accept_capture,
    "applyGuessedRange": _apply_guessed_range,
    "capture": _capture,
    "chooseLayer": _choose_layer,
    "confirm": _confirm,
    "correctedPixels": _corrected_pixels,
    "explain": _explain,
    "exportPng": _export_png,
    "finishCapture": _finish_capture,
    "load": _load,
    "metricChoices": _metric_choices,
    "metricScore": _metric_score,
    "preview": _preview,
    "render": _render,
    "report": _report,
    "save": _save,
    "score": _score,
    "showMetric": _show_metric,
    "statistics": _statistics,
    "swap": _swap,
}


def receive(
    comparison: Comparison, connection: Connection, call: JsonObject, buffers: list[memoryview]
) -> None:
    def answer(method: str, args: JsonObject, data: memoryview) -> Reply:
        return _METHODS[method](Request(comparison, connection, args, data)) or (None, None)

    with warnings_held():  # The view shows the warnings, and no cell asked for this work.
        connection.link.receive(call, buffers, answer)
