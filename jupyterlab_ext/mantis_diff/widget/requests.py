"""What a browser may ask for: the `KernelMethods` of src/widget/host.ts, and the link's own."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import MantisError
from ..images.formats.writing import encode_image
from ..images.image import Image
from ..images.pairing import pair
from ..images.raster import Pixels
from ..json_object import JsonObject
from ..rendering import planner
from ..rendering.picture import ImagePair, draw, output_tags
from ..rendering.renderer import Job, bytes_of
from .link import Reply
from .view_capture import frame_array

if TYPE_CHECKING:
    from .widget import MantisDiff

_TRAITS = {"a": "image_a", "b": "image_b"}
_NOTHING: Reply = (None, None)


def _images_of(widget: "MantisDiff", job: Job) -> ImagePair:
    """The images that a view's job describes, which the widget may since have replaced."""
    a, b = (job[side] and widget._link.find_image(job[side]["id"]) for side in "ab")
    if (job["a"] and not a) or (job["b"] and not b):
        raise MantisError("An image was replaced in the meantime. Try again.")
    return pair(a, b)


def _frame(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Pixels:
    """The frame that the view sent, or else the kernel's rendering of the view's job."""
    if "output" in args:
        return frame_array(args["output"], data)
    return draw(args["job"], _images_of(widget, args["job"]))


def _render(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    frame = _frame(widget, args, data)
    output = dict(zip(("height", "width", "channels"), frame.shape, strict=True))
    return {**output, "dtype": frame.dtype.name}, bytes_of(frame)


def _capture(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    widget.set_trait("captured", _frame(widget, args, data))
    return _NOTHING


def _export_png(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    space, alpha = output_tags(_images_of(widget, args["job"]))
    return None, memoryview(encode_image(_frame(widget, args, data), space, "png", alpha))


def _statistics(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    from .statistics import statistics

    a, b = widget._pair()
    area = args["region"]
    region = area and (area["x"], area["y"], area["width"], area["height"])
    return (statistics(a, b, region) if a and b else None), None


def _report(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    errors = (planner.shader_error(found, args["shader"]) for found in args["diagnostics"])
    widget._note_error(args["shader"], next(errors, None))
    return _NOTHING


def _load(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    setattr(widget, _TRAITS[args["side"]], Image(bytes(data), name=args["name"]))
    return _NOTHING


def _choose_layer(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    trait = _TRAITS[args["side"]]
    setattr(widget, trait, Image(getattr(widget, trait), layer=args["layer"]))
    return _NOTHING


def _swap(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    with widget._together():
        widget.image_a, widget.image_b = widget.image_b, widget.image_a
    return _NOTHING


def _save(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    path = Path(args["path"]).expanduser().absolute()
    if path.suffix != ".mantis":
        path = path.with_name(path.name + ".mantis")
    saved = args["overwrite"] or not path.exists()
    if saved:
        widget.save(path)
    return {"saved": saved, "path": str(path)}, None


def _confirm(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    if widget._confirm(args["revision"]):
        widget._link.settle()
    return _NOTHING


def _accept_capture(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    widget._view_captures.accept(args["id"])
    return _NOTHING


def _finish_capture(widget: "MantisDiff", args: JsonObject, data: memoryview) -> Reply:
    widget._view_captures.finish(args["id"], args, data)
    return _NOTHING


METHODS: dict[str, Callable[["MantisDiff", JsonObject, memoryview], Reply]] = {
    "acceptCapture": _accept_capture,
    "capture": _capture,
    "chooseLayer": _choose_layer,
    "confirm": _confirm,
    "exportPng": _export_png,
    "finishCapture": _finish_capture,
    "load": _load,
    "render": _render,
    "report": _report,
    "save": _save,
    "statistics": _statistics,
    "swap": _swap,
}
