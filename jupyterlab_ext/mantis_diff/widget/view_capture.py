"""Asks a live view to render a job, and waits for its picture."""

import threading
import time
from dataclasses import dataclass, field
from uuid import uuid4

import numpy as np

from ..errors import NoRendererError, RenderError
from ..images.raster import Pixels
from ..json_object import JsonObject
from ..rendering import planner
from ..rendering.picture import ImagePair
from ..rendering.renderer import Job
from .cells import may_have_browser
from .link import Link

_SECONDS_BETWEEN_ASKS = 1.0
# A browser may still be loading the extension. If it is silent for longer than this, assume that
# there is none.
_SECONDS_FOR_A_SIGN = 20.0
_REMEDY = 'Show the widget in JupyterLab in a browser with WebGPU, or capture with via="kernel".'


def picture_array(output: JsonObject, data: memoryview) -> Pixels:
    """The array for a Plan's `output` and its bytes."""
    shape = output["height"], output["width"], output["channels"]
    return np.frombuffer(data, output["dtype"]).reshape(shape)


@dataclass
class _Request:
    done: threading.Event = field(default_factory=threading.Event)
    accepted: bool = False
    answer: JsonObject = field(default_factory=dict)
    data: memoryview = field(default_factory=lambda: memoryview(b""))


class ViewCaptures:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._waiting: dict[str, _Request] = {}

    def run(self, job: Job, images: ImagePair, timeout: float) -> Pixels:
        if not (self._link.has_browser or may_have_browser()):
            raise NoRendererError(f"No browser is connected to this kernel. {_REMEDY}")
        if self._link.is_handler_thread():
            raise NoRendererError(
                "A view cannot answer here: this thread is the one that would receive its answer "
                '(a widget callback, or a front end without subshells). Use via="kernel", or '
                "press Capture and read `captured`."
            )
        key, request = uuid4().hex, _Request()
        self._waiting[key] = request
        try:
            self._wait(key, request, job, timeout)
        finally:
            del self._waiting[key]
        return self._picture(request, job)

    def _wait(self, key: str, request: _Request, job: Job, timeout: float) -> None:
        start = time.monotonic()
        while not request.done.is_set():
            waited = time.monotonic() - start
            if not request.accepted:
                if waited >= min(timeout, _SECONDS_FOR_A_SIGN):
                    raise NoRendererError(f"No view answered in {waited:.0f} s. {_REMEDY}")
                # The whole job is sent, because this message can overtake a trait's update.
                self._link.send({"kind": "capture", "id": key, "job": job})
            if waited >= timeout:
                raise RenderError(
                    f"The view's capture timed out after {timeout:g} s. "
                    "Keep the notebook's tab open, or pass a longer timeout."
                )
            request.done.wait(min(_SECONDS_BETWEEN_ASKS, timeout - waited))

    @staticmethod
    def _picture(request: _Request, job: Job) -> Pixels:
        answer = request.answer
        if "output" in answer:
            return picture_array(answer["output"], request.data)
        if "diagnostic" in answer:
            raise planner.shader_error(answer["diagnostic"], job["settings"]["shader"])
        if "unavailable" in answer:
            raise NoRendererError(f"The view cannot render. {answer['unavailable']} {_REMEDY}")
        raise RenderError(answer["failure"])

    def accept(self, key: str) -> None:
        if request := self._waiting.get(key):
            request.accepted = True

    def finish(self, key: str, answer: JsonObject, data: memoryview) -> None:
        request = self._waiting.get(key)
        if request and not request.done.is_set():
            request.answer, request.data = answer, data
            request.done.set()

    def close(self) -> None:
        for key in list(self._waiting):
            self.finish(
                key, {"failure": "The widget was closed during the capture."}, memoryview(b"")
            )
